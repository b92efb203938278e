import { type Regression, residualsOf } from '../../../numerics/least-squares.js';
import { sumOfProducts } from '../../../numerics/matrix.js';
import { totalOf } from '../../../numerics/statistics.js';
import { type Equation, variableOf } from '../../../schemas/equations.js';
import { recordOf, sum } from '../../../schemas/records.js';
import type { History } from '../history.js';
import { type Calibration, MODEL, row } from '../parameters.js';
import {
  correlationsOf,
  deviationRow,
  estimatedCorrelationRows,
  type Named,
  regressionOn,
  regressionRows,
  withIntercept,
} from '../regressions.js';
import { checkLength } from '../series.js';
import { standardised, variancesOf } from './filter.js';
import { dccLogDensities, fitDcc } from './fit-dcc.js';
import { fitGarch, normalLogDensities } from './fit-garch.js';
import { observe, sidesOf } from './observe.js';
import { equationsOf, longestLag, type Settings } from './system.js';

/** Fewer residuals than this say nothing of how risk moves. */
const LEAST_PERIODS = { dynamic: 40, constant: 12 };

/** An equation's data, and its fit by least squares. */
interface Sample {
  name: string;
  response: Float64Array;
  terms: Named;
  plain: Regression;
}

interface FittedEquation extends Calibration {
  /** The residuals over their standard deviations. */
  shocks: Float64Array;
  logLikelihood: number;
}

/** Each equation on its own, and then the correlations of each layer's shocks. */
export function estimate(settings: Settings, history: History): Calibration {
  const equations = equationsOf(settings);
  const widest = Math.max(equations.length, ...equations.map(({ regressors }) => regressors.length + 1));
  checkLength(history, 1 + longestLag(settings) + Math.max(LEAST_PERIODS[settings.correlation], 3 * widest));
  const series = observe(settings, history);
  const sampleOf = (equation: Equation): Sample => {
    const { response, regressors } = sidesOf(settings, series, equation);
    const [name, terms] = [variableOf(equation), withIntercept(regressors, response.length)];
    return { name, response, terms, plain: regressionOn(terms)(name, response) };
  };

  const isDynamic = settings.correlation === 'dynamic';
  const macro = settings.macro.map(sampleOf).map(withConstantVariance);
  const returns = settings.returns
    .map(sampleOf)
    .map((sample) => (isDynamic ? withGarch(sample, settings) : withConstantVariance(sample)));
  const macroShocks = recordOf(settings.macro.map(variableOf), (_, i) => macro[i].shocks);
  const shocks = recordOf(settings.returns.map(variableOf), (_, i) => returns[i].shocks);
  const dcc = isDynamic && returns.length > 1 ? withDcc(shocks, settings) : withConstantCorrelations(shocks);
  const parts = [...macro, ...returns, dcc];
  return {
    parameters: [
      ...parts.flatMap(({ parameters }) => parameters),
      ...[macroShocks, shocks].flatMap(estimatedCorrelationRows),
      row(MODEL, 'log_likelihood', sum([...returns, dcc].map(({ logLikelihood }) => logLikelihood))),
      row(MODEL, 'observations', returns[0].shocks.length),
    ],
    warnings: parts.flatMap(({ warnings }) => warnings),
  };
}

function withConstantVariance({ name, terms, plain }: Sample): FittedEquation {
  const variances = plain.residuals.map(() => plain.deviation ** 2);
  return {
    parameters: [...regressionRows(name, Object.keys(terms), plain), deviationRow(name, plain)],
    warnings: [],
    shocks: standardised(plain.residuals, variances),
    logLikelihood: totalOf(normalLogDensities(plain.residuals, variances)),
  };
}

// Where shocks get no weight, nothing identifies the weight of the past. These two then keep the constant model.

function withGarch(sample: Sample, settings: Settings): FittedEquation {
  const { name, response, terms, plain } = sample;
  const { part, parameters, warnings, logLikelihood } = fitGarch(name, response, terms, settings);
  if (part.arch === 0 && part.asymmetry === 0) {
    const warning = `The history shows no clustering in the volatility of ${name}, so its variance is constant.`;
    return { ...withConstantVariance(sample), warnings: [warning] };
  }
  const residuals = residualsOf(response, Object.values(terms), part.coefficients);
  const worsening = sumOfProducts(residuals, residuals) / sumOfProducts(plain.residuals, plain.residuals);
  const coefficients = parameters.slice(0, part.coefficients.length);
  const regression = {
    coefficients: coefficients.map(({ value }) => value),
    stdErrors: coefficients.map(({ stdError }) => stdError as number),
    rSquared: 1 - (1 - plain.rSquared) * worsening,
  };
  return {
    parameters: [...regressionRows(name, Object.keys(terms), regression), ...parameters.slice(coefficients.length)],
    warnings,
    shocks: standardised(residuals, variancesOf(part, residuals)),
    logLikelihood,
  };
}

function withDcc(shocks: Named, { max_persistence }: Settings) {
  const fit = fitDcc(shocks, max_persistence);
  const warning = "The history shows no movement in the returns' correlations, so they are constant.";
  return fit.part.alpha > 0 ? fit : { ...withConstantCorrelations(shocks), warnings: [warning] };
}

function withConstantCorrelations(shocks: Named) {
  const densities = dccLogDensities({ alpha: 0, beta: 0, target: correlationsOf(shocks) }, Object.values(shocks));
  return { parameters: [], warnings: [], logLikelihood: totalOf(densities) };
}
