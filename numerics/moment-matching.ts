import { cholesky, dot, type Matrix, solveCholesky, squareMatrix } from './matrix.js';

// Each matrix here is [point][variable], for equally likely points, so moments divide by the number of points.

const TOLERANCE = 1e-10;
const MOST_ITERATIONS = 200;

/** The points moved to a mean of 0 and a covariance of I; undefined if they span too few dimensions. */
export function whiten(points: Matrix): number[][] | undefined {
  const means = points[0].map((_, i) => mean(points, (point) => point[i]));
  const centred = points.map((point) => point.map((value, i) => value - means[i]));
  const root = cholesky(squareMatrix(means.length, (i, k) => mean(centred, (point) => point[i] * point[k])));
  if (!root) return undefined;
  for (const point of centred) {
    for (let i = 0; i < point.length; i++) {
      for (let k = 0; k < i; k++) point[i] -= root[i][k] * point[k];
      point[i] /= root[i][i];
    }
  }
  return centred;
}

/**
 * Moves whitened points until, with their mean and covariance kept, each mixture `loadings[i] . point` also has the
 * normal's skewness and kurtosis. Levenberg-Marquardt on all the moments at once; undefined where it does not converge.
 */
export function matchFourMoments(start: Matrix, loadings: Matrix): Matrix | undefined {
  const mixtures = loadings.map((row) => row.map((weight) => weight / Math.hypot(...row)));
  const size = start[0].length;
  let points = start;
  let moments = momentsOf(points, mixtures);
  let damping = 0.01;
  for (let iteration = 0; iteration < MOST_ITERATIONS && damping <= 1e8; iteration++) {
    const misses = moments.map(({ miss }) => miss);
    if (misses.every((miss) => Math.abs(miss) < TOLERANCE)) return points;
    const gram = squareMatrix(moments.length, (a, b) =>
      b > a ? 0 : dot(moments[a].slope, moments[b].slope) + (a === b ? damping : 0),
    );
    const root = cholesky(gram.map((row, a) => row.map((entry, b) => (b > a ? gram[b][a] : entry))));
    const multipliers = root ? solveCholesky(root, misses) : misses.map(() => 0);
    const moved = points.map((point, j) =>
      point.map((value, i) =>
        moments.reduce((rest, { slope }, a) => rest - multipliers[a] * slope[j * size + i], value),
      ),
    );
    const after = momentsOf(moved, mixtures);
    const improves = after.reduce((sum, { miss }) => sum + miss * miss, 0) < dot(misses, misses);
    if (improves) [points, moments] = [moved, after];
    damping = improves ? Math.max(damping / 3, 1e-12) : 4 * damping;
  }
  return undefined;
}

const mean = (points: Matrix, of: (point: readonly number[]) => number) =>
  points.reduce((sum, point) => sum + of(point), 0) / points.length;

/** How far each moment is from its target, and its gradient in the points laid end to end. */
function momentsOf(points: Matrix, mixtures: Matrix): { miss: number; slope: number[] }[] {
  const [count, size] = [points.length, points[0].length];
  const moment = (target: number, term: (j: number) => number, derivative: (j: number, i: number) => number) => {
    const slope: number[] = [];
    let total = 0;
    for (let j = 0; j < count; j++) {
      total += term(j);
      for (let i = 0; i < size; i++) slope.push(derivative(j, i) / count);
    }
    return { miss: total / count - target, slope };
  };
  const moments = [];
  for (let a = 0; a < size; a++) {
    moments.push(
      moment(
        0,
        (j) => points[j][a],
        (_, i) => Number(i === a),
      ),
    );
    for (let b = 0; b <= a; b++) {
      const derivative = (j: number, i: number) => (i === a ? points[j][b] : 0) + (i === b ? points[j][a] : 0);
      moments.push(moment(Number(a === b), (j) => points[j][a] * points[j][b], derivative));
    }
  }
  for (const weights of mixtures) {
    const z = points.map((point) => dot(weights, point));
    moments.push(
      moment(
        0,
        (j) => z[j] * z[j] * z[j],
        (j, i) => 3 * z[j] * z[j] * weights[i],
      ),
    );
    moments.push(
      moment(
        3,
        (j) => z[j] * z[j] * z[j] * z[j],
        (j, i) => 4 * z[j] * z[j] * z[j] * weights[i],
      ),
    );
  }
  return moments;
}
