import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../errors.js';
import { chosenMix, surplusFrontier } from '../../../finance/optimizers/surplus-frontier.js';
import { outcomesOf } from '../../../finance/strategies/project.js';
import { economyOf, gridOf, momentsOf, problemOf } from './economies.js';

const SETTINGS = { points: 5, bounds: {} };
const THREE = ['cash', 'bonds', 'equity'];
const economy = economyOf(400, 10);

const on = ({ points }, name) => points.filter(({ frontier }) => frontier === name);
const near = (mix, digits) =>
  Object.fromEntries(Object.entries(mix).map(([name, weight]) => [name, expect.closeTo(weight, digits)]));
const withAsset = (name, value) => ({
  ...economy,
  returns: { ...economy.returns, [name]: economy.claims.map((path, s) => path.map((_, t) => value(s, t))) },
});

function simulated({ chunks: [chunk], rules, fund, discount }, mixes) {
  const strategies = mixes.map((weights) => ({ type: 'fixed-mix', weights }));
  const horizon = { periods: chunk.claim.times, periodsPerYear: 1 };
  return outcomesOf({ strategies, horizon, rules, fund }, chunk).map((all) => momentsOf(all.map((x) => discount * x)));
}

describe('against a grid search', () => {
  const costs = { cash: 0, bonds: 0.005, equity: 0.02 };
  const cases = {
    'a matching asset': [problemOf(economy)],
    'a fund that often borrows': [problemOf(economyOf(400, 20), { assets: THREE, capital: 75 })],
    'deficits that are held short': [problemOf(economy, { assets: THREE, capital: 70, borrow: false })],
    'costs and holdings': [
      { ...problemOf(economy, { assets: THREE, costs }), fund: { capital: 10, holdings: { bonds: 60, equity: 30 } } },
    ],
    bounds: [problemOf(economy), { equity: [0.1, 0.6], match: [0, 0.5], cash: [0.05, 0.05] }],
    'heavy tails': [problemOf(economyOf(400, 30, { volatility: 0.9 }), { assets: THREE })],
    'one runaway return': [
      problemOf(
        withAsset('equity', (s, t) => (s === 7 && t < 2 ? 1e5 : economy.returns.equity[s][t])),
        { assets: THREE },
      ),
    ],
    'collinear assets': [
      problemOf(
        withAsset('blend', (s, t) => (economy.returns.bonds[s][t] + economy.returns.equity[s][t]) / 2),
        { assets: [...THREE, 'blend'] },
      ),
    ],
    'the same asset twice': [
      problemOf(
        withAsset('twin', (s, t) => economy.returns.bonds[s][t]),
        { assets: [...THREE, 'twin'] },
      ),
    ],
  };

  it.each(Object.keys(cases))('no mix beats a point of the frontier, with %s', async (name) => {
    const [problem, bounds = {}] = cases[name];
    const { assets } = problem.rules;
    const isAllowed = (mix) => assets.every((a) => mix[a] >= (bounds[a]?.[0] ?? 0) && mix[a] <= (bounds[a]?.[1] ?? 1));
    const grid = simulated(problem, gridOf(assets, assets.length > 3 ? 20 : 50).filter(isAllowed));
    const result = await surplusFrontier(problem, { points: 5, bounds });
    const points = on(result, 'surplus');
    const [first, last] = [points[0], points[4]];

    expect(first.sd).toBeLessThanOrEqual(Math.min(...grid.map(({ sd }) => sd)) + 1e-9);
    expect(last.mean).toBeGreaterThanOrEqual(Math.max(...grid.map(({ mean }) => mean)) - 1e-9 * Math.abs(last.mean));
    for (const [i, { weights, mean, sd }] of points.entries()) {
      expect((mean - first.mean) / (last.mean - first.mean)).toBeCloseTo(i / 4, 6);
      expect(grid.filter((rival) => rival.mean >= mean && rival.sd < sd * (1 - 1e-8) - 1e-9)).toEqual([]);
      expect(isAllowed(weights)).toBe(true);
    }
    for (const { weights, mean, sd } of result.points) {
      const [again] = simulated(problem, [weights]);
      expect(Math.abs(again.mean - mean) + Math.abs(again.sd - sd)).toBeLessThan(1e-12 * (100 + sd));
      expect(Object.keys(weights)).toEqual(assets);
      expect(Object.values(weights).reduce((total, weight) => total + weight)).toBeCloseTo(1, 12);
    }
  });
});

describe('against closed forms, where no bound binds', () => {
  const bounds = Object.fromEntries(THREE.map((name) => [name, [-20, 20]]));
  const mixOf = (column) => Object.fromEntries(THREE.map((name, i) => [name, column.get(i, 0)]));
  const covarianceOf = (left, right) => left.clone().center('column').transpose().mmul(right).div(left.rows);
  const returnsOf = ({ returns }) => new Matrix(THREE.map((name) => returns[name].flat())).transpose();

  /** Minimises w' C w / 2 - hedge' w subject to rows w = values, by Lagrange's conditions. */
  function lagrange(covariance, hedge, rows, values) {
    const [inverted, a] = [inverse(covariance), new Matrix(rows)];
    const gap = Matrix.columnVector(values).sub(a.mmul(inverted).mmul(hedge));
    const multipliers = inverse(a.mmul(inverted).mmul(a.transpose())).mmul(gap);
    return mixOf(inverted.mmul(a.transpose().mmul(multipliers).add(hedge)));
  }

  it("one period's surplus gives the mean-variance mix with a liability hedge", async () => {
    const single = economyOf(500, 1);
    const returns = returnsOf(single);
    const due = Matrix.columnVector(single.owed.map((owed, s) => (owed + single.claims[s][0]) / 100));
    const [covariance, hedge] = [covarianceOf(returns, returns), covarianceOf(returns, due)];
    const problem = problemOf(single, { assets: THREE });
    const rows = [[1, 1, 1], returns.mean('column')];

    const safest = await chosenMix(problem, { points: 2, bounds });
    expect(safest).toEqual(near(lagrange(covariance, hedge, [rows[0]], [1]), 5));
    const bolder = await chosenMix(problem, { points: 2, bounds, mean_at_least: 2 });
    expect(bolder).toEqual(near(lagrange(covariance, hedge, rows, [1, due.mean() + 2 / 70]), 5));
  });

  it("the asset-only frontier is Markowitz's for the pooled returns", async () => {
    const returns = returnsOf(economy);
    const [covariance, means, none] = [covarianceOf(returns, returns), returns.mean('column'), Matrix.zeros(3, 1)];
    const points = on(await surplusFrontier(problemOf(economy), { points: 11, bounds }), 'asset-only');
    const meanOf = ({ weights }) => THREE.reduce((total, name, i) => total + weights[name] * means[i], 0);
    const target = 0.9 * meanOf(points[0]) + 0.1 * meanOf(points[10]);

    expect(points[0].weights).toEqual({ ...near(lagrange(covariance, none, [[1, 1, 1]], [1]), 8), match: 0 });
    expect(points[1].weights).toMatchObject(near(lagrange(covariance, none, [[1, 1, 1], means], [1, target]), 8));
    expect(points[10].weights).toEqual({ cash: -20, bonds: 1, equity: 20, match: 0 });
  });

  it.each([
    ['a riskless borrowing asset', THREE, 1.02],
    ['zero', ['bonds', 'equity'], 1],
  ])('the best Sharpe ratio over %s is the tangency mix', async (_, assets, riskless) => {
    const returns = returnsOf(economy).subMatrixColumn([1, 2]);
    const excess = Matrix.columnVector(returns.mean('column')).sub(riskless);
    const [bonds, equity] = inverse(covarianceOf(returns, returns)).mmul(excess).to1DArray();
    const steady = withAsset('cash', () => 1.02);
    const points = on(await surplusFrontier(problemOf(steady, { assets }), SETTINGS), 'max-sharpe');
    const tangency = { bonds: bonds / (bonds + equity), equity: equity / (bonds + equity) };
    expect(points.map(({ weights }) => weights)).toMatchObject([near(tangency, 7)]);
  });
});

describe('the frontiers', () => {
  const namesOf = ({ points }) => [...new Set(points.map(({ frontier }) => frontier))];

  it('start from a perfect match, which lowers the risk at every mean', async () => {
    const problem = problemOf(economy);
    const result = await surplusFrontier(problem, SETTINGS);
    expect(namesOf(result)).toEqual(['surplus', 'surplus-unmatched', 'asset-only', 'max-sharpe']);
    expect(result.chosen).toEqual({ cash: 0, bonds: 0, equity: 0, match: 1 });
    expect(result.points[0]).toMatchObject({ point: 1, mean: expect.closeTo(0, 10), sd: expect.closeTo(0, 10) });
    for (const { weights, mean, sd } of result.points.slice(5)) {
      const [matched] = simulated(problem, [await chosenMix(problem, { ...SETTINGS, mean_at_least: mean })]);
      expect(weights.match).toBe(0);
      expect(matched.sd).toBeLessThanOrEqual(sd * (1 + 1e-8));
    }
  });

  it('find a perfect match that is itself a mix', async () => {
    const { match, equity } = economy.returns;
    const hidden = withAsset('rest', (s, t) => (match[s][t] - 0.3 * equity[s][t]) / 0.7);
    const mix = await chosenMix(problemOf(hidden, { assets: [...THREE, 'rest'] }), SETTINGS);
    expect(mix).toEqual(near({ cash: 0, bonds: 0, equity: 0.3, rest: 0.7 }, 7));
  });

  it('end at the safest of the mixes that tie for the highest mean', async () => {
    const single = economyOf(400, 1);
    const returns = { ...single.returns, mirror: single.returns.equity.toReversed() };
    const problem = problemOf({ ...single, returns }, { assets: ['cash', 'equity', 'mirror'] });
    const result = await surplusFrontier(problem, SETTINGS);
    expect(on(result, 'surplus')[4].weights).toEqual(near({ cash: 0, equity: 0.5, mirror: 0.5 }, 1));
  });

  it('are one mix for one asset', async () => {
    const result = await surplusFrontier(problemOf(economy, { assets: ['bonds'] }), SETTINGS);
    expect(namesOf(result)).toEqual(['surplus', 'asset-only', 'max-sharpe']);
    expect(result.points.map(({ weights }) => weights)).toEqual(Array(11).fill({ bonds: 1 }));
  });

  it('are the best certain outcome for one scenario', async () => {
    const certain = economyOf(1, 1);
    const best = THREE.reduce((a, b) => (certain.returns[a][0][0] > certain.returns[b][0][0] ? a : b));
    expect((await chosenMix(problemOf(certain, { assets: THREE }), SETTINGS))[best]).toBe(1);
  });

  it('leave out those for which the bounds need a matching asset', async () => {
    const problem = problemOf(economy, { assets: ['equity', 'match'] });
    expect(namesOf(await surplusFrontier(problem, { points: 3, bounds: { equity: [0, 0.4] } }))).toEqual(['surplus']);
  });

  it('are the same to the bit in any chunks, and alike in any unit of money', async () => {
    const whole = await surplusFrontier(problemOf(economy), SETTINGS);
    expect(await surplusFrontier(problemOf(economy, { chunkSize: 77 }), SETTINGS)).toEqual(whole);
    for (const unit of [1e-9, 1e9]) {
      const { points } = await surplusFrontier(problemOf(economy, { unit }), SETTINGS);
      expect(points.map(({ weights }) => weights)).toEqual(whole.points.map(({ weights }) => near(weights, 5)));
    }
  });
});

describe('the chosen mix', () => {
  const problem = problemOf(economy);

  it('just meets its mean, whatever the grid', async () => {
    const settings = { ...SETTINGS, mean_at_least: 7.3 };
    const { chosen } = await surplusFrontier(problem, settings);
    const [{ mean }] = simulated(problem, [chosen]);
    expect(mean).toBeGreaterThanOrEqual(7.3);
    expect(mean).toBeCloseTo(7.3, 6);
    expect(await chosenMix(problem, { ...settings, points: 2 })).toEqual(chosen);
  });

  it('is the safest where that has mean enough', async () => {
    expect((await chosenMix(problem, { ...SETTINGS, mean_at_least: -5 })).match).toBe(1);
  });

  it('refuses a mean out of reach, and names one that it then accepts', async () => {
    const error = await chosenMix(problem, { ...SETTINGS, mean_at_least: 500 }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    const highest = Number(error.message.match(/^optimize.mean_at_least is 500, .* Lower it to (\S+) or less/)[1]);
    expect(highest).toBeCloseTo(simulated(problem, [{ equity: 1 }])[0].mean, 7);
    expect((await chosenMix(problem, { ...SETTINGS, mean_at_least: highest })).equity).toBeCloseTo(1, 7);
  });

  it.each([
    [{ bonds: [0.5, 1], equity: [0.7, 1] }, /lower bounds .* sum to 120%.* lower optimize.bounds.equity to 50%/],
    [{ bonds: [0, 0.5], equity: [0, 0.2] }, /upper bounds .* sum to 70%.* raise optimize.bounds.bonds to 80%/],
    [{ equty: [0, 1] }, /optimize.bounds: there is no asset "equty". Did you mean "equity"/],
  ])('refuses the bounds %j', async (bounds, message) => {
    const attempt = chosenMix(problemOf(economy, { assets: ['bonds', 'equity'] }), { points: 2, bounds });
    await expect(attempt).rejects.toThrow(InputError);
    await expect(attempt).rejects.toThrow(message);
  });
});
