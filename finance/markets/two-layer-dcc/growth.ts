import { covarianceOf } from '../../../numerics/loadings.js';
import { longRunVariances } from '../../../numerics/long-run.js';
import { squareMatrix } from '../../../numerics/matrix.js';
import { autoregressionOf, longRunRisk, type Structure, type System } from './system.js';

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
export function logGrowthAt(mean: number, variance: number, steps: number): number {
  return steps * (Math.log1p(mean / steps) - variance / (2 * (steps + mean) ** 2));
}

/** The inverse: each pass corrects the mean for the variance's drag at the last. */
export function meanFor(logGrowth: number, variance: number, steps: number): number {
  let mean = 0;
  for (let pass = 0; pass < 50; pass++) {
    mean = steps * Math.expm1(logGrowth / steps + variance / (2 * (steps + mean) ** 2));
  }
  return mean;
}
