import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hasArbitrage } from '../../../finance/trees/arbitrage.js';
import { freshShocks, matchedShocks, sampledShocks } from '../../../finance/trees/shocks.js';
import { withLinearProgram } from '../../../numerics/lp.js';
import { cholesky } from '../../../numerics/matrix.js';

const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const moment = (values, power) => mean(values.map((value) => value ** power));

/** [child][shock]: each child's shocks over the whole stage, scaled to one step's size. */
const sums = (paths, { steps, shocks }) =>
  paths.map((path) =>
    Array.from(
      { length: shocks },
      (_, i) => path.filter((_, at) => at % shocks === i).reduce((a, b) => a + b) / Math.sqrt(steps),
    ),
  );

function expectWhite(points) {
  for (const i of points[0].keys()) {
    expect(mean(points.map((point) => point[i]))).toBeCloseTo(0, 9);
    for (const k of points[0].keys())
      expect(mean(points.map((point) => point[i] * point[k]))).toBeCloseTo(Number(i === k), 9);
  }
}

describe('matched children', () => {
  it("give the published VAR's innovations their correlations, no skewness and a kurtosis of 3", () => {
    const correlations = [
      [1, -0.9829, 0.0743, 0.0202, -0.1473],
      [-0.9829, 1, -0.063, -0.0165, 0.1219],
      [0.0743, -0.063, 1, -0.9091, -0.9697],
      [0.0202, -0.0165, -0.9091, 1, 0.8513],
      [-0.1473, 0.1219, -0.9697, 0.8513, 1],
    ];
    const loadings = cholesky(correlations);
    for (const [node, children] of [8, 9, 10, 10, 10, 12, 20].entries()) {
      const litter = { seed: 1, node, children, steps: 1, shocks: 5 };
      const points = sums(matchedShocks(litter, 0, loadings), litter);
      expectWhite(points);
      for (const row of loadings) {
        const innovation = points.map((point) => row.reduce((total, weight, i) => total + weight * point[i], 0));
        expect(moment(innovation, 3)).toBeCloseTo(0, 9);
        expect(moment(innovation, 4)).toBeCloseTo(3, 9);
      }
    }
  });

  it('match the mean and covariance of a whole stage, for any number of steps and enough children', () => {
    const litters = fc.record({
      node: fc.nat(1e5),
      shocks: fc.integer({ min: 1, max: 6 }),
      spare: fc.integer({ min: 1, max: 9 }),
      steps: fc.integer({ min: 1, max: 12 }),
    });
    fc.assert(
      fc.property(litters, ({ spare, ...drawn }) => {
        const litter = { ...drawn, seed: 7, children: drawn.shocks + spare };
        expectWhite(sums(matchedShocks(litter, 0), litter));
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it('leave each step of a long stage with unit variance, and unrelated to the next', () => {
    const paths = Array.from({ length: 400 }, (_, node) =>
      matchedShocks({ seed: 1, node, children: 4, steps: 6, shocks: 2 }, 0),
    ).flat();
    for (let at = 0; at < 10; at++) {
      expect(
        Math.abs(
          moment(
            paths.map((path) => path[at]),
            2,
          ) - 1,
        ),
      ).toBeLessThan(0.13);
      expect(Math.abs(mean(paths.map((path) => path[at] * path[at + 2])))).toBeLessThan(0.1);
    }
  });

  it('are refused where there are too few to have a covariance', () => {
    expect(() => matchedShocks({ seed: 1, node: 0, children: 5, steps: 1, shocks: 5 }, 0)).toThrow(
      /at least 6, or set tree.children to sampled/,
    );
  });
});

it('draws other shocks for each node, seed and redraw, and for the fresh sample', () => {
  const litter = { seed: 1, node: 3, children: 64, steps: 2, shocks: 3 };
  const all = [
    sampledShocks(litter, 0),
    sampledShocks(litter, 1),
    sampledShocks({ ...litter, node: 4 }, 0),
    sampledShocks({ ...litter, seed: 2 }, 0),
    freshShocks(litter),
  ].flatMap((paths) => paths.flatMap((path) => [...path]));
  expect(new Set(all).size).toBe(all.length);
});

describe('the arbitrage check', () => {
  /** Klaassen's two programmes in a portfolio, each holding within [-1, 1]. */
  async function klaassen(returns) {
    const payoffs = returns[0].map((_, child) => ({
      lower: 0,
      upper: Infinity,
      coefficients: returns.map((gross) => gross[child]),
    }));
    const least = (costs, rows) =>
      withLinearProgram(
        costs.map((cost) => ({ cost, lower: -1, upper: 1 })),
        (lp) => {
          lp.addRows(rows);
          return lp.solve().objective;
        },
      );
    const free = { lower: 0, upper: 0, coefficients: returns.map(() => 1) };
    const later = await least(
      returns.map((gross) => -gross.reduce((a, b) => a + b)),
      [...payoffs, free],
    );
    return later < -1e-9 || (await least(free.coefficients, payoffs)) < -1e-9;
  }

  it("agrees with Klaassen's programmes, both ways", async () => {
    const verdicts = [];
    for (let node = 0; node < 150; node++) {
      const shocks = sampledShocks({ seed: 5, node, children: 6, steps: 1, shocks: 3 }, 0);
      const returns = [
        shocks.map(() => 1.01),
        ...[0, 1, 2].map((i) => shocks.map((own) => Math.exp(0.02 + 0.08 * own[i]))),
      ];
      verdicts.push(await hasArbitrage(returns));
      expect(verdicts[node]).toBe(await klaassen(returns));
    }
    expect(new Set(verdicts).size).toBe(2);
  });

  it('finds a gain that is only possible, not certain', async () => {
    expect(
      await hasArbitrage([
        [1, 1],
        [1, 1.1],
      ]),
    ).toBe(true);
    expect(
      await hasArbitrage([
        [1, 1],
        [0.99, 1.1],
      ]),
    ).toBe(false);
  });
});
