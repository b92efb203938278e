import { chiSquareTail } from '../chi-square.js';
import type { Interval } from '../interval.js';
import { crossProducts, dot, ridgedCholesky, solveCholesky, squareMatrix, type Vector } from '../matrix.js';
import { normalProbability } from '../normal.js';
import { type Evaluation, minimize, type Optimum } from './bfgs.js';

/** A log-likelihood, in coordinates scaled to be of order one. */
export interface Likelihood {
  bounds: readonly Interval[];
  /** The total over the observations. */
  evaluate(point: Vector): Evaluation;
  /** Each observation's share of the gradient: [observation][coordinate]. */
  scores(point: Vector): Vector[];
}

/** A gain of this much log-likelihood moves no estimate by a thousandth of its standard error. */
const TOLERANCE = 1e-7;

/** The local maximum above `start`, which must lie within the bounds. */
export function maximizeLikelihood(likelihood: Likelihood, start: Vector): Optimum {
  const loss = (point: Vector) => {
    const { value, gradient } = likelihood.evaluate(point);
    return { value: -value, gradient: gradient.map((slope) => -slope) };
  };
  // The scores' cross products approximate the Hessian (Berndt, Hall, Hall and Hausman). Adding the identity keeps
  // the first step short along a coordinate on which the data are silent.
  const scores = likelihood.scores(start);
  const products = crossProducts(start.map((_, i) => Float64Array.from(scores.map((score) => score[i]))));
  const curvature = products.map((row, i) => row.with(i, row[i] + 1));
  const optimum = minimize(loss, { start, bounds: likelihood.bounds, curvature, tolerance: TOLERANCE });
  return { ...optimum, value: -optimum.value };
}

/**
 * Gives the standard error of any function of the estimate from that function's gradient. These are sandwich errors,
 * which stay valid when the data's tails are heavier than the likelihood assumes. A coordinate on a bound is taken as
 * known, so a function of such coordinates alone has an error of zero.
 */
export function robustErrors(likelihood: Likelihood, estimate: Vector): (gradient: Vector) => number {
  const { bounds } = likelihood;
  const interior = [...estimate.keys()].filter((i) => bounds[i].lower < estimate[i] && estimate[i] < bounds[i].upper);
  const restrict = (vector: Vector) => interior.map((i) => vector[i]);

  const base = restrict(likelihood.evaluate(estimate).gradient);
  const bends = interior.map((i) => {
    const step = estimate[i] + 1e-7 <= bounds[i].upper ? 1e-7 : -1e-7;
    const { gradient } = likelihood.evaluate(estimate.with(i, estimate[i] + step));
    return restrict(gradient).map((slope, k) => (base[k] - slope) / step);
  });
  const information = ridgedCholesky(squareMatrix(interior.length, (i, j) => (bends[i][j] + bends[j][i]) / 2));
  const scores = likelihood.scores(estimate).map(restrict);

  return (gradient) => {
    const weights = solveCholesky(information, restrict(gradient));
    const influences = scores.map((score) => dot(weights, score));
    return Math.sqrt(dot(influences, influences));
  };
}

/** The two-sided p-value of the hypothesis that a coefficient is zero. */
export const waldPValue = (estimate: number, stdError: number): number =>
  estimate === 0 ? 1 : stdError === 0 ? 0 : 2 * normalProbability(-Math.abs(estimate / stdError));

/** The p-value of the loss of log-likelihood that comes of holding `restrictions` more coefficients. */
export const likelihoodRatioPValue = (loss: number, restrictions: number): number =>
  loss > 0 ? chiSquareTail(2 * loss, restrictions) : 1;
