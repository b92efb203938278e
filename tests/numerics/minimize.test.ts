import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { clamp } from '../../numerics/interval.js';
import { dot, multiply, squareMatrix, type Vector } from '../../numerics/matrix.js';
import { minimize } from '../../numerics/minimize/bfgs.js';
import {
  type Likelihood,
  likelihoodRatioPValue,
  maximizeLikelihood,
  robustErrors,
  waldPValue,
} from '../../numerics/minimize/likelihood.js';

const FREE = { lower: -Infinity, upper: Infinity };

const rosenbrock = ([x, y]: Vector) => ({
  value: (1 - x) ** 2 + 100 * (y - x * x) ** 2,
  gradient: [-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)],
});

describe('minimize', () => {
  it("follows Rosenbrock's valley to its end", () => {
    const optimum = minimize(rosenbrock, { start: [-1.2, 1], bounds: [FREE, FREE], tolerance: 1e-14 });
    expect(optimum).toMatchObject({ converged: true, point: [expect.closeTo(1, 5), expect.closeTo(1, 5)] });
  });

  it('meets the optimality conditions of any convex quadratic in any box, without leaving the box', () => {
    const integers = (length: number) =>
      fc.array(fc.integer({ min: -5, max: 5 }), { minLength: length, maxLength: length });
    const property = fc.property(integers(25), integers(5), integers(5), integers(5), (root, linear, corner, width) => {
      const rowOf = (i: number) => root.slice(5 * i, 5 * i + 5);
      const hessian = squareMatrix(5, (i, j) => dot(rowOf(i), rowOf(j)) + (i === j ? 0.1 : 0));
      const bounds = corner.map((lower, i) => ({ lower: lower / 7, upper: lower / 7 + Math.abs(width[i]) }));
      const quadratic = (x: Vector) => {
        expect(x.every((value, i) => value === clamp(value, bounds[i]))).toBe(true);
        const bent = multiply(hessian, x);
        return { value: dot(x, bent) / 2 + dot(linear, x), gradient: bent.map((value, i) => value + linear[i]) };
      };
      const { point, converged } = minimize(quadratic, { start: [0, 0, 0, 0, 0], bounds, tolerance: 1e-11 });
      expect(converged).toBe(true);
      for (const [i, slope] of quadratic(point).gradient.entries()) {
        expect(clamp(point[i] - slope, bounds[i])).toBeCloseTo(point[i], 3);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('steps back from where the function is undefined', () => {
    const barrier = ([x]: Vector) => ({ value: 100 * x - Math.log(x), gradient: [100 - 1 / x] });
    expect(minimize(barrier, { start: [3], bounds: [FREE] }).point[0]).toBeCloseTo(0.01, 5);
  });

  it('does not claim convergence after too few steps, from an undefined start, or with no minimum', () => {
    const line = { start: [0], bounds: [FREE] };
    expect(minimize(rosenbrock, { start: [-1.2, 1], bounds: [FREE, FREE], maxIterations: 3 }).converged).toBe(false);
    expect(minimize(() => ({ value: NaN, gradient: [0] }), line).converged).toBe(false);
    expect(minimize(([x]) => ({ value: x, gradient: [1] }), line).converged).toBe(false);
  });
});

describe('a normal likelihood on skewed data', () => {
  const data = Array.from({ length: 200 }, (_, i) => -Math.log((i + 0.5) / 200));
  const average = (of: (x: number) => number) => data.reduce((sum, x) => sum + of(x), 0) / data.length;
  const mean = average((x) => x);
  const variance = average((x) => (x - mean) ** 2);

  const scores = ([m, v]: Vector) => data.map((x) => [(x - m) / v, ((x - m) ** 2 / v - 1) / (2 * v)]);
  const normal: Likelihood = {
    bounds: [FREE, { lower: 0.01, upper: Infinity }],
    scores,
    evaluate: ([m, v]) => ({
      value: (-data.length / 2) * average((x) => Math.log(v) + (x - m) ** 2 / v),
      gradient: [0, 1].map((i) => scores([m, v]).reduce((sum, score) => sum + score[i], 0)),
    }),
  };

  it('peaks at the sample mean and variance', () => {
    expect(maximizeLikelihood(normal, [0, 3]).point).toEqual([expect.closeTo(mean, 4), expect.closeTo(variance, 4)]);
  });

  it("has standard errors that follow the data's fourth moment, not the normal's", () => {
    const errorAlong = robustErrors(normal, [mean, variance]);
    expect(errorAlong([1, 0])).toBeCloseTo(Math.sqrt(variance / 200), 6);
    expect(errorAlong([0, 1])).toBeCloseTo(Math.sqrt((average((x) => (x - mean) ** 4) - variance ** 2) / 200), 6);
  });

  it('has no standard error for an estimate on a bound', () => {
    const capped = { ...normal, bounds: [FREE, { lower: 0.01, upper: 0.5 }] };
    const { point } = maximizeLikelihood(capped, [0, 0.2]);
    expect(point[1]).toBe(0.5);
    expect(robustErrors(capped, point)([0, 1])).toBe(0);
  });
});

it('gives the p-values of the statistical tables', () => {
  expect(waldPValue(-1.96, 1)).toBeCloseTo(0.05, 4);
  expect(likelihoodRatioPValue(3.841 / 2, 1)).toBeCloseTo(0.05, 4);
  expect(likelihoodRatioPValue(5.991 / 2, 2)).toBeCloseTo(0.05, 4);
});
