import { leastSquares, residualsOf } from '../../../numerics/least-squares.js';
import { crossProducts, multiply, ridgedCholesky, solveCholesky, type Vector } from '../../../numerics/matrix.js';
import { row } from '../parameters.js';
import type { Named } from '../regressions.js';
import { type Fit, LOG, search, type Unknown, unknownWithin } from '../search.js';
import { variancesOf } from './filter.js';
import type { Garch } from './system.js';
import { GARCH_WEIGHTS } from './table.js';

interface GarchLimits {
  garch: 'threshold' | 'symmetric';
  max_persistence: number;
}

interface GarchRegression extends Garch {
  coefficients: Vector;
}

/** The weight of the last shock, and the share of the persistence then left that the last variance takes. */
const STARTS = [
  [0.05, 0.9],
  [0.2, 0.5],
];

/** The long-run deviation stays within this factor of the sample's. Near a unit root the likelihood hardly knows it. */
const DEVIATION_RANGE = 2;

/** The weight of a recursion's last value, as a share of the persistence that the weight of the shock leaves. */
export const memoryShare = (subject: string, most: number): Unknown => ({
  ...unknownWithin(subject, 0, 1),
  warnings: {
    lower: `The memory of ${subject} ended on its lower bound, 0: only the last shock counts. Try a longer history.`,
    upper:
      `The persistence of ${subject} ended on its upper bound, ${most}: the history alone would take it further. ` +
      'Try another history.from, or raise market.max_persistence.',
  },
});

export function normalLogDensities(residuals: Float64Array, variances: Float64Array): Float64Array {
  const densities = new Float64Array(residuals.length);
  for (let t = 0; t < residuals.length; t++) {
    densities[t] = -(Math.log(2 * Math.PI * variances[t]) + (residuals[t] * residuals[t]) / variances[t]) / 2;
  }
  return densities;
}

/** A regression and the GARCH of its residuals, together, by maximum likelihood. The terms are not collinear. */
export function fitGarch(
  name: string,
  response: Float64Array,
  terms: Named,
  limits: GarchLimits,
): Fit<GarchRegression> {
  const regressors = Object.values(terms);
  const plain = leastSquares(regressors)(response);
  // The coefficients are sought as moves from least squares along orthonormal regressors, so that neither the data's
  // units nor its collinearity reach the search.
  const root = ridgedCholesky(crossProducts(regressors));
  const unit = plain.deviation * Math.sqrt(response.length);
  const coefficientsAt = (moves: Vector) =>
    solveCholesky(root, multiply(root, moves)).map((move, k) => plain.coefficients[k] + unit * move);

  const most = limits.max_persistence;
  const shocks = limits.garch === 'threshold' ? ['a rise', 'a fall'] : ['a shock'];
  return search<GarchRegression>({
    subject: `the variance of ${name}`,
    unknowns: [
      ...Object.keys(terms).map((term) => unknownWithin(`${term} of ${name}`, -Infinity, Infinity)),
      {
        ...unknownWithin(`ratio of the long-run sd of ${name} to its sample's`, 1 / DEVIATION_RANGE, DEVIATION_RANGE),
        scale: LOG,
      },
      memoryShare(`the variance of ${name}`, most),
      ...shocks.map((shock) => unknownWithin(`weight of ${shock} in the variance of ${name}`, 0, most)),
    ],
    starts: STARTS.map(([weight, share]) => [...regressors.map(() => 0), 1, share, ...shocks.map(() => weight)]),
    build(values) {
      const [ratio, share, rise, fall = rise] = values.slice(regressors.length);
      return {
        coefficients: coefficientsAt(values.slice(0, regressors.length)),
        sd: ratio * plain.deviation,
        arch: rise,
        asymmetry: fall - rise,
        garch: share * (most - (rise + fall) / 2),
      };
    },
    logDensities(fit) {
      const residuals = residualsOf(response, regressors, fit.coefficients);
      return normalLogDensities(residuals, variancesOf(fit, residuals));
    },
    rows: (fit) => [
      ...Object.keys(terms).map((term, k) => row(name, term, fit.coefficients[k])),
      ...(['sd', ...GARCH_WEIGHTS] as const).map((term) => row(name, term, fit[term])),
    ],
  });
}
