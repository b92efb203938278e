import { residualsOf } from '../../numerics/least-squares.js';
import { meanProducts } from '../../numerics/matrix.js';
import { normalProbability, normalQuantile } from '../../numerics/normal.js';
import { standardScores } from '../../numerics/statistics.js';
import { variableOf } from '../../schemas/equations.js';
import { recordOf } from '../../schemas/records.js';
import type { FitSettings } from '../markets/estimators.js';
import type { History } from '../markets/history.js';
import { lagged } from '../markets/lags.js';
import type { Parameter } from '../markets/parameters.js';
import { logMean } from '../markets/regime-switching/economy.js';
import { filterRegimes } from '../markets/regime-switching/hamilton.js';
import { excessReturnsOf, observationsOf } from '../markets/regime-switching/infer.js';
import { readEconomy } from '../markets/regime-switching/table.js';
import { withIntercept } from '../markets/regressions.js';
import { logGrowthOf } from '../markets/series.js';
import { standardised, variancesOf } from '../markets/two-layer-dcc/filter.js';
import { observe as observeLayers, sidesOf } from '../markets/two-layer-dcc/observe.js';
import { readSystem as readLayers } from '../markets/two-layer-dcc/table.js';
import { observe as observeVar } from '../markets/var-nelson-siegel/estimate.js';
import { decayIn, lagsTo, readVar } from '../markets/var-nelson-siegel/table.js';
import { sampleOf, takeLogs, residualsOf as veqcResiduals } from '../markets/veqc-garch/sample.js';
import { readSystem } from '../markets/veqc-garch/table.js';
import { rateSurprises } from './rate-surprises.js';

type Residuals = Record<string, Float64Array>;
type Settings<Model> = Extract<FitSettings, { model: Model }>;

/** By factor: the history's one-step surprises, which are independent standard normals if the fitted model is true. */
export function standardResiduals(settings: FitSettings, parameters: Parameter[], history: History): Residuals {
  switch (settings.model) {
    case 'veqc-garch':
      return ofVeqc(settings, parameters, history);
    case 'regime-switching':
      return ofRegimes(settings, parameters, history);
    case 'var-nelson-siegel':
      return ofVar(settings, parameters, history);
    case 'two-layer-dcc':
      return ofLayers(settings, parameters, history);
    case 'lognormal':
      return recordOf([...settings.indices, ...[settings.liability ?? []].flat()], (name) =>
        standardScores(logGrowthOf(history, name)),
      );
  }
}

function ofVeqc(settings: Settings<'veqc-garch'>, parameters: Parameter[], history: History): Residuals {
  const system = readSystem(settings, parameters);
  const { arch, garch, omega } = system;
  const residuals = veqcResiduals(sampleOf(takeLogs(settings, history, system.shift), system), system);
  const start = meanProducts(residuals);
  return recordOf(system.factors, (_, i) => {
    let variance = start[i][i];
    return residuals[i].map((residual) => {
      const standard = residual / Math.sqrt(variance);
      variance = (arch[i] * residual) ** 2 + garch[i] ** 2 * variance + omega[i][i];
      return standard;
    });
  });
}

/** Equity's forecast is a mixture, so each return becomes the normal variable with its percentile (Rosenblatt 1952). */
function ofRegimes(settings: Settings<'regime-switching'>, parameters: Parameter[], history: History): Residuals {
  const { rates, regimes } = readEconomy(settings, parameters);
  const surprises = rateSurprises(settings, rates, observationsOf(settings, history));
  const returns = excessReturnsOf(settings, history);
  const residuals = returns.map((value, t) => {
    const { firstRegime } = filterRegimes(regimes, returns.subarray(0, t));
    const below = regimes.map((regime) => normalProbability((value - logMean(regime)) / regime.volatility));
    return normalQuantile(firstRegime * below[0] + (1 - firstRegime) * below[1]);
  });
  const observed = [settings.short_rate, settings.bond_yield, settings.prices];
  return { ...recordOf(observed, (_, i) => surprises[i]), [settings.equity]: residuals };
}

function ofVar(settings: Settings<'var-nelson-siegel'>, parameters: Parameter[], history: History): Residuals {
  const { names, intercepts, slopes, deviations } = readVar(settings, parameters);
  const { series } = observeVar(settings, decayIn(parameters), history);
  const order = slopes.length - 1;
  const regressors = lagsTo(order).flatMap((lag) => series.map((values) => lagged(values, lag, order)));
  return recordOf(names, (_, i) =>
    residualsOf(
      lagged(series[i], 0, order),
      regressors,
      lagsTo(order).flatMap((lag) => slopes[lag][i]),
    ).map((residual) => (residual - intercepts[i]) / deviations[i]),
  );
}

function ofLayers(settings: Settings<'two-layer-dcc'>, parameters: Parameter[], history: History): Residuals {
  const { coefficients, garch } = readLayers(settings, parameters);
  const series = observeLayers(settings, history);
  const equations = [...settings.macro, ...settings.returns];
  return recordOf(equations.map(variableOf), (_, i) => {
    const { response, regressors } = sidesOf(settings, series, equations[i]);
    const residuals = residualsOf(response, Object.values(withIntercept(regressors, response.length)), coefficients[i]);
    const weights = garch[i - settings.macro.length];
    return weights ? standardised(residuals, variancesOf(weights, residuals)) : standardScores(residuals);
  });
}
