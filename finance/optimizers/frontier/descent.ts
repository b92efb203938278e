import { difference, dot, type Matrix, multiply, squareMatrix, type Vector } from '../../../numerics/matrix.js';
import { between, type Limits } from './limits.js';
import { minimumWithRise, type Quadratic } from './quadratic.js';
import type { Slopes, Surplus, Trial } from './surplus.js';

/** What a descent minimises. */
export interface Goal {
  value(trial: Trial): number;
  gradient(slopes: Slopes): Vector;
  /** A guess at the Hessian from first derivatives. */
  hessian(trial: Trial, slopes: Slopes): Matrix;
  /** A gain too small to pursue. `size` is that of the fund. */
  negligible(trial: Trial, size: number): number;
  leastMean: number;
}

const TOLERANCE = 1e-11;
/** A spread below this share of the fund is the rounding of single-precision paths. */
const NOISE = 1e-8;
/** Curvature lent to every direction, so that errors in the slopes cannot drive a trade between collinear assets. */
const RIDGE = 1e-4;
const MOST_STEPS = 200;
const SHORTEST_STEP = 1e-9;

const magnitude = ({ mean, variance }: Trial, size: number) => Math.abs(mean) + Math.sqrt(variance) + size;

export const leastVariance = (leastMean = -Infinity): Goal => ({
  value: ({ variance }) => variance,
  gradient: ({ variance }) => variance,
  hessian: ({ variance }, { gaussNewton }) => gaussNewton.map((row, i) => row.with(i, row[i] + RIDGE * variance)),
  negligible: ({ variance }, size) => TOLERANCE * variance + (NOISE * size) ** 2,
  leastMean,
});

export const HIGHEST_MEAN: Goal = {
  value: ({ mean }) => -mean,
  gradient: ({ mean }) => mean.map((slope) => -slope),
  hessian: (trial, { mean }) => squareMatrix(mean.length, (i, j) => (i === j ? RIDGE * magnitude(trial, 0) : 0)),
  negligible: (trial, size) => TOLERANCE * magnitude(trial, size),
  leastMean: -Infinity,
};

/**
 * Sequential quadratic programming with an exact penalty on a shortfall in the mean. Gauss-Newton's Hessian serves
 * while the variance falls fast, as it does towards a perfect match, and BFGS updates take over when it does not.
 */
export class Descent {
  constructor(
    private readonly surplus: Surplus,
    private readonly limits: Limits,
    private readonly goal: Goal,
  ) {}

  /** A local optimum. Its mean can fall just short where a kink in the surplus ends the search. */
  from(start: Trial): Trial {
    const { surplus, limits, goal } = this;
    // Aiming a hair high lets the steps, which near the target from either side, end above it.
    const aim = goal.leastMean + TOLERANCE * magnitude(start, surplus.size);
    let trial = start;
    let slopes = surplus.slopesAt(trial, limits);
    let hessian = goal.hessian(trial, slopes);
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const gradient = goal.gradient(slopes);
      const step = this.step(trial, { origin: trial.weights, gradient, hessian }, slopes.mean, aim);
      if (!step) break;
      const { next, multiplier } = step;
      const nextSlopes = surplus.slopesAt(next, limits);
      const lagrangian = (at: Slopes) => goal.gradient(at).map((slope, i) => slope - multiplier * at.mean[i]);
      const turn = difference(lagrangian(nextSlopes), lagrangian(slopes));
      const isFar = Math.abs(next.variance - trial.variance) > 0.2 * trial.variance && goal !== HIGHEST_MEAN;
      hessian = isFar
        ? goal.hessian(next, nextSlopes)
        : updated(hessian, difference(next.weights, trial.weights), turn);
      [trial, slopes] = [next, nextSlopes];
    }
    return trial;
  }

  /** A better mix, unless there is none nearby. */
  private step(trial: Trial, model: Quadratic, meanSlopes: Vector, aim: number) {
    const { surplus, limits, goal } = this;
    const { weights, multiplier } = minimumWithRise(model, limits, meanSlopes, aim - trial.mean);
    const move = difference(weights, trial.weights);
    const foreseenMean = trial.mean + dot(meanSlopes, move);
    const penalty = (mean: number) => 2 * multiplier * Math.max(aim - mean, 0);
    const foreseenGain = penalty(trial.mean) - penalty(foreseenMean) - dot(model.gradient, move);
    if (foreseenGain <= goal.negligible(trial, surplus.size)) {
      if (trial.mean >= goal.leastMean) return undefined;
      const [next] = surplus.of([weights]);
      return next.mean > trial.mean ? { next, multiplier } : undefined;
    }

    const merit = (at: Trial) => goal.value(at) + penalty(at.mean);
    for (let length = 1; length > SHORTEST_STEP; length /= 3) {
      const isBetter = (at: Trial) => merit(trial) - merit(at) > 0.01 * length * foreseenGain;
      let [next] = surplus.of([between(trial.weights, weights, length)]);
      if (length === 1 && multiplier > 0 && !isBetter(next)) {
        // A good step can leave the curved constraint, so try it again with the mean's curvature allowed for.
        const rise = aim - trial.mean + foreseenMean - next.mean;
        [next] = surplus.of([minimumWithRise(model, limits, meanSlopes, rise).weights]);
      }
      if (isBetter(next)) return { next, multiplier };
      if (length * foreseenGain <= goal.negligible(trial, surplus.size)) break;
    }
    return undefined;
  }
}

/** The BFGS update for a `move` over which the gradient changed by `turn`, damped so that it stays convex. */
function updated(hessian: Matrix, move: Vector, turn: Vector): Matrix {
  const foreseen = multiply(hessian, move);
  const [expected, found] = [dot(foreseen, move), dot(turn, move)];
  if (!(expected > 0)) return hessian;
  const damped = between(foreseen, turn, found < 0.2 * expected ? (0.8 * expected) / (expected - found) : 1);
  const curvature = dot(damped, move);
  return squareMatrix(
    move.length,
    (i, j) => hessian[i][j] - (foreseen[i] / expected) * foreseen[j] + (damped[i] / curvature) * damped[j],
  );
}
