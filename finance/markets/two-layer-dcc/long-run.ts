import { InputError } from '../../../errors.js';
import { covarianceOf } from '../../../numerics/loadings.js';
import { longRunVariances } from '../../../numerics/long-run.js';
import { squareMatrix, type Vector } from '../../../numerics/matrix.js';
import { variableOf } from '../../../schemas/equations.js';
import { percent } from '../../wording.js';
import { type Parameter, row } from '../parameters.js';
import { interceptsUnder } from '../views.js';
import {
  autoregressionOf,
  equationsOf,
  longRunRisk,
  namesOf,
  type Settings,
  type Structure,
  type System,
  WORST_RETURN,
} from './system.js';

/** Each variable's variance in the long run, with the correlations at their target. */
export function longRunVariancesOf(structure: Structure, system: System): number[] {
  const macro = covarianceOf(system.macro.deviations, system.macro.correlations);
  const returns = covarianceOf(longRunRisk(system).deviations, system.dcc.target);
  const first = macro.length;
  const covariance = squareMatrix(first + returns.length, (i, j) => {
    if (i < first || j < first) return macro[i]?.[j] ?? 0;
    return returns[i - first][j - first] + (i === j ? system.extra[i - first] ** 2 : 0);
  });
  return longRunVariances(autoregressionOf(structure, system), covariance);
}

/** An index's log growth a year, to second order, from the mean and variance of the rate that it compounds. */
function logGrowthAt(mean: number, variance: number, steps: number): number {
  return steps * (Math.log1p(mean / steps) - variance / (2 * (steps + mean) ** 2));
}

/** The inverse: each pass corrects the mean for the variance's drag at the last. */
function meanFor(logGrowth: number, variance: number, steps: number): number {
  let mean = 0;
  for (let pass = 0; pass < 50; pass++) {
    mean = steps * Math.expm1(logGrowth / steps + variance / (2 * (steps + mean) ** 2));
  }
  return mean;
}

/** A view on an index is its median growth, which `variances` turn into a mean. */
export function withViews(settings: Settings, system: System, variances: Vector): System {
  const wanted = equationsOf(settings).map((equation, i) => {
    const view: number | undefined = settings.views[variableOf(equation)];
    return view === undefined || equation.rate ? view : meanFor(Math.log1p(view), variances[i], system.stepsPerYear);
  });
  const intercepts = interceptsUnder(autoregressionOf(settings, system), wanted);
  return { ...system, coefficients: system.coefficients.map((line, i) => line.with(0, intercepts[i])) };
}

export function growthRows(settings: Settings, means: Vector, variances: Vector, steps: number): Parameter[] {
  const indices = equationsOf(settings).flatMap(({ index }) => index ?? []);
  return [...indices, ...Object.keys(settings.accounts).sort()].map((name) => {
    const i = namesOf(settings).indexOf(settings.accounts[name] ?? name);
    if (means[i] / steps > WORST_RETURN) return row(name, 'log_growth', logGrowthAt(means[i], variances[i], steps));
    throw new InputError(
      `${name} would settle at a return of ${percent(means[i])} a year, and so lose everything. ` +
        'Check the intercepts, which are decimals, or set market.views.',
    );
  });
}
