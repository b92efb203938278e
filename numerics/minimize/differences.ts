import type { Interval } from '../interval.js';
import type { Vector } from '../matrix.js';
import { totalOf } from '../statistics.js';
import type { Likelihood } from './likelihood.js';

/** A search needs an accurate gradient. Standard errors difference it again, and need it free of rounding instead. */
export const STEP = { search: 1e-5, errors: 1e-3 };

/** The slopes of several values, [coordinate][value], by central differences. */
export const slopesOf = (values: (point: Vector) => Float64Array, point: Vector, step: number): Float64Array[] =>
  point.map((coordinate, i) => {
    const [slopes, below] = [step, -step].map((change) => values(point.with(i, coordinate + change)));
    for (let k = 0; k < slopes.length; k++) slopes[k] = (slopes[k] - below[k]) / (2 * step);
    return slopes;
  });

/** A likelihood from each observation's log density, which must be defined a step beyond the bounds too. */
export function likelihoodOf(
  logDensities: (point: Vector) => Float64Array,
  bounds: Interval[],
  step: number,
): Likelihood {
  return {
    bounds,
    evaluate: (point) => ({
      value: totalOf(logDensities(point)),
      gradient: slopesOf(logDensities, point, step).map(totalOf),
    }),
    scores(point) {
      const slopes = slopesOf(logDensities, point, step);
      return Array.from(slopes[0], (_, t) => slopes.map((slope) => slope[t]));
    },
  };
}
