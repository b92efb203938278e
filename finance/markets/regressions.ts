import { InputError, listed } from '../../errors.js';
import type { Autoregression } from '../../numerics/autoregression.js';
import { leastSquares, type Regression } from '../../numerics/least-squares.js';
import { interceptsFor, largestRoot, steadyStateOf } from '../../numerics/long-run.js';
import { crossProducts, dependentVariables, squareMatrix, type Vector } from '../../numerics/matrix.js';
import { meanOf } from '../../numerics/statistics.js';
import type { History } from './history.js';
import { type Parameter, row } from './parameters.js';
import { NEGLIGIBLE } from './series.js';
import { rounded } from './wording.js';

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
export function correlationRows(shocks: Named): Parameter[] {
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

/** A root this near to one is one but for rounding. */
const UNIT_ROOT = 1 - 1e-9;

/** A shock that takes longer than this many years to halve leaves the steady state to chance. */
const LONG_HALF_LIFE = 25;

/** The largest root of a system, which is refused unless it is stable. */
export function checkStable(system: Autoregression, stepsPerYear: number, isGiven: boolean) {
  const root = largestRoot(system);
  if (!(root < UNIT_ROOT)) {
    throw new InputError(
      `The market ${isGiven ? 'in market.parameters' : 'fitted to this history'} is explosive: its largest root is ` +
        `${rounded(root)}, and must be below 1 for there to be a steady state. ` +
        (isGiven ? 'Check the lags.' : 'Move history.from earlier, use fewer lags, or give market.parameters.'),
    );
  }
  const halfLife = Math.log(0.5) / Math.log(root) / stepsPerYear;
  const warning =
    `The market's largest root is ${rounded(root)}: a shock takes ${Math.round(halfLife)} years to halve, ` +
    'so the steady state is poorly known. Use a longer history, or set market.views.';
  return { root, warnings: !isGiven && halfLife > LONG_HALF_LIFE ? [warning] : [] };
}

/** The intercepts that move some variables' steady states to their views, and hold the others'. */
export function interceptsUnder(system: Autoregression, views: (number | undefined)[]): Vector {
  const present = steadyStateOf(system);
  const wanted = present.map((value, i) => views[i] ?? value);
  // Ignores rounding, so that a table given back under the same views does not change.
  const isMet = wanted.every((value, i) => Math.abs(value - present[i]) < 1e-11);
  return isMet ? system.intercepts : interceptsFor(system, wanted);
}

export function checkViewable(views: Record<string, number>, viewable: string[]): void {
  const other = Object.keys(views).find((name) => !viewable.includes(name));
  if (other === undefined) return;
  throw new InputError(`market.views.${other} cannot be set in this model. Give a view on ${listed(viewable, 'or')}.`);
}

/** Where time 0 comes from. Unless the study says, it is the history's end, or else what the given rows say. */
export function originOf(start: 'steady-state' | 'last' | undefined, history?: History): History | 'given' | 'steady' {
  if (start === 'steady-state') return 'steady';
  if (history || !start) return history ?? 'given';
  throw new InputError('market.start is last, but there is no history. Add one, or remove market.start.');
}
