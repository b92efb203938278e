import { clamp } from '../../../numerics/interval.js';
import {
  difference,
  dot,
  type Matrix,
  multiply,
  ridgedCholesky,
  solveCholesky,
  squareMatrix,
  type Vector,
} from '../../../numerics/matrix.js';
import { sum } from '../../../schemas/records.js';
import { between, cornerOf, type Limits } from './limits.js';

/** gradient . d + d' hessian d / 2, where d is a mix less `origin`, a mix within the limits. It is convex. */
export interface Quadratic {
  origin: Vector;
  gradient: Vector;
  hessian: Matrix;
}

/** Chords roughly halve the bracket, and the answer is exact once no bound starts or stops binding inside it. */
const MOST_CHORDS = 60;
const NARROW_BRACKET = 1e-9;

/**
 * The least point at which slopes . d is at least `rise`, or as near to it as the limits allow, and that constraint's
 * multiplier. The least value is convex in the rise, so the slope of a chord is the multiplier of a point within it.
 */
export function minimumWithRise(quadratic: Quadratic, limits: Limits, slopes: Vector, rise: number) {
  const riseTo = (weights: Vector) => dot(slopes, difference(weights, quadratic.origin));
  let [below, above] = [minimumOf(quadratic, limits), cornerOf(limits, slopes)];
  const widest = riseTo(above) - riseTo(below);
  const target = Math.min(rise, riseTo(above));
  let multiplier = 0;
  if (riseTo(below) >= target) return { weights: below, multiplier };

  for (let chord = 0; chord < MOST_CHORDS; chord++) {
    const width = riseTo(above) - riseTo(below);
    if (width <= NARROW_BRACKET * widest) break;
    multiplier = dot(gradientAt(quadratic, between(below, above, 0.5)), difference(above, below)) / width;
    const inner = minimumOf(tilted(quadratic, slopes, multiplier), limits);
    if (riseTo(inner) >= target) above = inner;
    else below = inner;
  }
  const share = (target - riseTo(below)) / (riseTo(above) - riseTo(below));
  return { weights: between(below, above, share), multiplier: Math.max(multiplier, 0) };
}

/** The quadratic less `multiplier` times slopes . d */
export const tilted = (quadratic: Quadratic, slopes: Vector, multiplier: number): Quadratic => ({
  ...quadratic,
  gradient: quadratic.gradient.map((slope, i) => slope - multiplier * slopes[i]),
});

/** The least point within the limits, by the primal active-set method. */
export function minimumOf(quadratic: Quadratic, limits: Limits): number[] {
  const movable = [...limits.keys()].filter((i) => limits[i].lower < limits[i].upper);
  let weights = [...quadratic.origin];
  let free = movable;
  // Only rounding can make the method cycle, and then among points that are equally good.
  for (let pass = 0; pass < 10 * movable.length; pass++) {
    const step = newtonStep(quadratic, weights, free);
    const ends = limits.map(({ lower, upper }, i) => (step[i] > 0 ? upper : lower));
    const room = step.map((move, i) => (move === 0 ? Infinity : (ends[i] - weights[i]) / move));
    const length = Math.min(1, ...room);
    const blocked = room.indexOf(length);
    weights = weights.map((weight, i) => (i === blocked ? ends[i] : clamp(weight + length * step[i], limits[i])));
    if (blocked >= 0) {
      free = free.filter((i) => i !== blocked);
      continue;
    }
    const gradient = gradientAt(quadratic, weights);
    const level = gradient[steadiest(quadratic, free)];
    const pinned = movable.filter((i) => !free.includes(i));
    const gains = pinned.map((i) => (weights[i] === limits[i].lower ? level - gradient[i] : gradient[i] - level));
    if (!gains.some((gain) => gain > 0)) break;
    free = [...free, pinned[gains.indexOf(Math.max(...gains))]];
  }
  return weights;
}

function gradientAt({ origin, gradient, hessian }: Quadratic, weights: Vector): number[] {
  return multiply(hessian, difference(weights, origin)).map((change, i) => gradient[i] + change);
}

/** The asset against which the others trade: a wild one would drown their differences in its rounding. */
const steadiest = ({ hessian }: Quadratic, free: Vector) =>
  free.reduce((best, i) => (hessian[i][i] < hessian[best][best] ? i : best));

/** The move to the least point that changes only the `free` weights and keeps their sum. */
function newtonStep(quadratic: Quadratic, weights: Vector, free: Vector): number[] {
  const { hessian } = quadratic;
  const gradient = gradientAt(quadratic, weights);
  const pivot = steadiest(quadratic, free);
  const others = free.filter((i) => i !== pivot);
  const curvature = (i: number, j: number) =>
    hessian[i][j] - hessian[i][pivot] - hessian[pivot][j] + hessian[pivot][pivot];
  const scales = others.map((i) => Math.sqrt(Math.abs(curvature(i, i))) || 1);
  const scaled = squareMatrix(others.length, (a, b) => curvature(others[a], others[b]) / scales[a] / scales[b]);
  const pull = others.map((i, a) => (gradient[pivot] - gradient[i]) / scales[a]);
  const step = weights.map(() => 0);
  for (const [a, move] of solveCholesky(ridgedCholesky(scaled), pull).entries()) step[others[a]] = move / scales[a];
  return step.with(pivot, -sum(step));
}
