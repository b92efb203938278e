import { expect, test } from 'vitest';
import { type ConvexProblem, minimizeConvex } from '../../numerics/cutting-planes.js';
import { SolverError } from '../../numerics/lp.js';

/** The squared distance from `target`, on the weights that are not negative and sum to 1. */
function projection(target: number[]): ConvexProblem {
  return {
    ranges: target.map(() => ({ lower: 0, upper: 1 })),
    rows: [{ lower: 1, upper: 1, coefficients: target.map(() => 1) }],
    start: target.map(() => 0),
    cutAt: (point) => ({
      intercept: point.reduce((sum, x, j) => sum + target[j] ** 2 - x ** 2, 0),
      slopes: point.map((x, j) => 2 * (x - target[j])),
    }),
  };
}

test('the bounds close on a smooth minimum from both sides', async () => {
  const minimum = await minimizeConvex(projection([0.6, 0.4, 0.3, -0.5]));
  if (minimum === 'infeasible') throw new Error('expected a minimum');
  const exact = 3 * 0.1 ** 2 + 0.5 ** 2;
  expect(minimum.lowerBound).toBeLessThanOrEqual(exact);
  expect(minimum.value).toBeGreaterThanOrEqual(exact);
  expect(minimum.value - minimum.lowerBound).toBeLessThanOrEqual(1e-9);
  expect(minimum.point).toEqual([expect.closeTo(0.5, 4), expect.closeTo(0.3, 4), expect.closeTo(0.2, 4), 0]);
});

test('rows that cannot be met are reported as infeasible', async () => {
  const rows = [{ lower: 3, upper: 3, coefficients: [1, 1] }];
  expect(await minimizeConvex({ ...projection([0, 0]), rows })).toBe('infeasible');
});

test('a function that turns NaN is a numerical failure, not an infeasible problem', async () => {
  const problem = projection([0.5, 0.5]);
  const cutAt: ConvexProblem['cutAt'] = (point) =>
    point === problem.start ? problem.cutAt(point) : { intercept: Number.NaN, slopes: [0, 0] };
  await expect(minimizeConvex({ ...problem, cutAt })).rejects.toThrow(SolverError);
});
