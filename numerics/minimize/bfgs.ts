import { clamp, type Interval } from '../interval.js';
import {
  difference,
  dot,
  identity,
  type Matrix,
  multiply,
  ridgedCholesky,
  solveCholesky,
  submatrix,
  type Vector,
} from '../matrix.js';

export interface Evaluation {
  /** Not finite where the function is undefined; the search then steps back. */
  value: number;
  gradient: Vector;
}

interface Search {
  start: Vector;
  bounds: readonly Interval[];
  /** A positive definite guess at the Hessian at `start`. Default: the identity. */
  curvature?: Matrix;
  /** The search ends when a full step promises to gain less than this, in the function's own units. */
  tolerance?: number;
  maxIterations?: number;
}

export interface Optimum {
  /** A coordinate that ended on a bound equals it exactly. */
  point: Vector;
  value: number;
  /** If false, `point` is only the best seen. */
  converged: boolean;
}

type Objective = (point: Vector) => Evaluation;
type Position = Evaluation & { point: Vector };

/**
 * A local minimum within bounds, by BFGS. The Hessian is kept whole: with up to a few hundred variables that costs
 * less than the further evaluations that a limited memory would need. The objective is never called out of bounds.
 */
export function minimize(objective: Objective, search: Search): Optimum {
  const { bounds, tolerance = 1e-8, maxIterations = 1000 } = search;
  const start = search.start.map((value, i) => clamp(value, bounds[i]));
  let curvature = search.curvature ?? identity(start.length);
  let here: Position = { point: start, ...objective(start) };

  for (let iteration = 0; iteration < maxIterations && isDefined(here); iteration++) {
    const target = newtonTarget(here, curvature, bounds);
    const slope = dot(here.gradient, difference(target, here.point));
    if (-slope <= tolerance) return { point: here.point, value: here.value, converged: true };
    const next = backtrack(objective, here, target, slope);
    if (!next) break;
    curvature = updated(curvature, difference(next.point, here.point), difference(next.gradient, here.gradient));
    here = next;
  }
  return { point: here.point, value: here.value, converged: false };
}

const isDefined = ({ value, gradient }: Evaluation) => Number.isFinite(value) && gradient.every(Number.isFinite);

/** Descends the quadratic model, holding each variable that meets a bound there and going on with the others. */
function newtonTarget({ point, gradient }: Position, curvature: Matrix, bounds: readonly Interval[]): Vector {
  const boundTowards = (i: number, direction: number) => (direction > 0 ? bounds[i].upper : bounds[i].lower);
  const target = [...point];
  let free = [...point.keys()].filter((i) => point[i] !== boundTowards(i, -gradient[i]));

  while (free.length > 0) {
    const moved = difference(target, point);
    const downhill = free.map((i) => -gradient[i] - dot(curvature[i], moved));
    const step = solveCholesky(ridgedCholesky(submatrix(curvature, free)), downhill);
    const room = free.map((i, k) => (step[k] === 0 ? Infinity : (boundTowards(i, step[k]) - target[i]) / step[k]));
    const length = Math.min(1, ...room);
    for (const [k, i] of free.entries()) {
      target[i] = room[k] === length ? boundTowards(i, step[k]) : clamp(target[i] + length * step[k], bounds[i]);
    }
    if (length === 1) break;
    free = free.toSpliced(room.indexOf(length), 1);
  }
  return target;
}

/** The first point, from `target` back towards `here`, that gains a fair share of what the slope promises (Armijo). */
function backtrack(objective: Objective, here: Position, target: Vector, slope: number): Position | undefined {
  for (let length = 1; length > 1e-20; ) {
    const point = length === 1 ? target : here.point.map((value, i) => value + length * (target[i] - value));
    const trial = objective(point);
    const rise = isDefined(trial) ? trial.value - here.value : Infinity;
    if (rise <= 1e-4 * length * slope) return { point, ...trial };
    const parabolaMinimum = (-slope * length) / (2 * (rise - slope * length));
    length *= clamp(parabolaMinimum, { lower: 0.1, upper: 0.5 });
  }
  return undefined;
}

/** The BFGS update, with Powell's damping to keep it positive definite where the function is not convex. */
function updated(curvature: Matrix, step: Vector, gradientChange: Vector): Matrix {
  const expected = multiply(curvature, step);
  const expectedBend = dot(step, expected);
  if (!(expectedBend > 0)) return curvature;
  const seenBend = dot(step, gradientChange);
  const trust = seenBend >= 0.2 * expectedBend ? 1 : (0.8 * expectedBend) / (expectedBend - seenBend);
  const change = gradientChange.map((seen, i) => trust * seen + (1 - trust) * expected[i]);
  const bend = dot(step, change);
  return curvature.map((row, i) =>
    row.map((entry, j) => entry + (change[i] * change[j]) / bend - (expected[i] * expected[j]) / expectedBend),
  );
}
