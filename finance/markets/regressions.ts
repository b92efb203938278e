import { InputError, listed } from '../../errors.js';
import { leastSquares, type Regression } from '../../numerics/least-squares.js';
import { crossProducts, dependentVariables, squareMatrix } from '../../numerics/matrix.js';
import { meanOf } from '../../numerics/statistics.js';
import { type Parameter, row } from './parameters.js';
import { NEGLIGIBLE } from './series.js';

// What the models that are systems of regressions share.

/** Series, each under the name that a message gives it. */
export type Named = Record<string, Float64Array>;

function checkIndependent(series: Named, fault: (culprits: string) => string): void {
  const names = Object.keys(series);
  const culprits = dependentVariables(crossProducts(Object.values(series)), NEGLIGIBLE).map((i) => names[i]);
  if (culprits.length > 0) throw new InputError(fault(listed(culprits)));
}

export const withIntercept = (regressors: Named, length: number): Named => ({
  intercept: new Float64Array(length).fill(1),
  ...regressors,
});

/** Least squares on named terms. It refuses those that history cannot tell apart, and a fit that leaves no risk. */
export function regressionOn(terms: Named): (name: string, response: Float64Array) => Regression {
  checkIndependent(
    terms,
    (culprits) =>
      `The regressors ${culprits} are collinear: one is constant, or follows from the rest. ` +
      'Check their columns in history.series, or leave one out of the market.',
  );
  const regress = leastSquares(Object.values(terms));
  return (name, response) => {
    const fit = regress(response);
    if (1 - fit.rSquared > NEGLIGIBLE && fit.deviation > NEGLIGIBLE * Math.abs(meanOf(response))) return fit;
    throw new InputError(
      `${name} is constant, or follows exactly from its regressors, so it has no risk to estimate. ` +
        'Check its column in history.series, or give market.parameters.',
    );
  };
}

/** The correlations of shocks whose mean is zero. */
export function correlationsOf(shocks: Named): number[][] {
  checkIndependent(
    shocks,
    (culprits) =>
      `The shocks of ${culprits} are collinear, so their covariance is not positive definite. ` +
      'Check their columns in history.series, or leave one out of the market.',
  );
  const sums = crossProducts(Object.values(shocks));
  return squareMatrix(sums.length, (i, j) => (i === j ? 1 : sums[i][j] / Math.sqrt(sums[i][i] * sums[j][j])));
}

/** The lower triangle, with the standard errors of normal shocks. */
export function estimatedCorrelationRows(shocks: Named): Parameter[] {
  const names = Object.keys(shocks);
  const scale = Math.sqrt(shocks[names[0]].length);
  return correlationsOf(shocks).flatMap((line, i) =>
    line.slice(0, i).map((value, j) => row(names[i], `correlation.${names[j]}`, value, (1 - value ** 2) / scale)),
  );
}

export const statisticTerms = (terms: string[]): string[] => [...terms.map((term) => `t.${term}`), 'r_squared'];

/** An equation's coefficients, with their t-statistics and its R-squared. */
export const regressionRows = (
  name: string,
  terms: string[],
  { coefficients, stdErrors, rSquared }: Pick<Regression, 'coefficients' | 'stdErrors' | 'rSquared'>,
): Parameter[] => [
  ...terms.map((term, k) => row(name, term, coefficients[k], stdErrors[k])),
  ...terms.map((term, k) => row(name, `t.${term}`, coefficients[k] / stdErrors[k])),
  row(name, 'r_squared', rSquared),
];

export const deviationRow = (name: string, { deviation, residuals, coefficients }: Regression): Parameter =>
  row(name, 'sd', deviation, deviation / Math.sqrt(2 * (residuals.length - coefficients.length)));
