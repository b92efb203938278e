import { expect, test } from 'vitest';
import { SparseModel, times } from '../../../numerics/lp-model.js';
import { withSolver } from '../../../numerics/lp-sparse.js';
import { check } from './check.js';
import { CVAR_CASE, randomStudy, solved, treeOf } from './fixtures.js';

/** The message of the InputError, or nothing if the study solves. */
const refusal = (study, changes = {}) =>
  solved(study, changes).then(
    () => '',
    (error) => {
      expect(error.name, error.message).toBe('InputError');
      return error.message;
    },
  );

/** Equity gains a half or loses a fifth in each of two years. */
const twoYears = (claims = {}) =>
  treeOf(
    [-1, 0, 0, 1, 1, 2, 2].map((parent, node) => ({
      claim: claims[node],
      ...(node > 0 && { parent, time: parent > 0 ? 2 : 1, probability: 0.5, cash: 1, equity: node % 2 ? 1.5 : 0.8 }),
    })),
  );

test('too tight a drawdown limit is refused with the smallest that can be met', async () => {
  const message = await refusal(CVAR_CASE, { max_drawdown: 4 });
  expect(message).toContain('optimize.max_drawdown (4)');
  expect(Number(/max_drawdown to ([\d.]*\d)/.exec(message)[1])).toBeCloseTo(5.5702, 3);
});

test('too high a mean is refused with the highest', async () => {
  const study = { tree: twoYears(), capital: 100 };
  expect(await refusal(study, { mean_at_least: 140 })).toContain('Lower optimize.mean_at_least to 132.25.');
  expect(await refusal(study, { excess_return: 0.2 })).toMatch(/excess_return \(20%, a mean of 149.18.* of 132.25\./);
});

test('too little turnover is refused with the least', async () => {
  // An even mix drifts to 50 and 75, and trades 25 of its 125 to get back.
  const changes = { bounds: { equity: [0.5, 0.5] }, max_turnover: { share: 0.1 } };
  expect(await refusal({ tree: twoYears(), capital: 100 }, changes)).toContain('max_turnover.share to 20%.');
});

test('limits that are each out of reach are loosened together', async () => {
  // Half in equity can lose a tenth, of 125 after a good year. The mean is then 107.5 + 0.15 x 62.5 of equity.
  const changes = { bounds: { equity: [0.5, 1] }, max_drawdown: 1, mean_at_least: 200 };
  expect(await refusal({ tree: twoYears(), capital: 100 }, changes)).toContain(
    'Raise optimize.max_drawdown to 12.5 and lower optimize.mean_at_least to 116.87.',
  );
});

test('a fund that runs out is refused with the node and the capital that it needs', async () => {
  const study = { tree: twoYears({ 1: 110, 2: 120 }), capital: 100 };
  expect(await refusal(study, { max_drawdown: 5 })).toMatch(/node 2 \(time 1\)\. Raise the capital from 100 to 120,/);
  expect(await refusal({ tree: twoYears({ 0: 101 }), capital: 100 })).toMatch(/node 0 \(time 0\).* to 101,/);
  const geared = { bounds: { equity: [6, 7], cash: [-6, 0] } };
  expect(await refusal({ ...study, tree: twoYears({ 2: 1 }) }, geared)).toMatch(/node [02] .* No capital is enough/);
});

test('a leaf may end in deficit', async () => {
  const { policy } = await solved({ tree: twoYears({ 6: 500 }), capital: 100 });
  expect(policy.wealth[6]).toBeCloseTo(-400, 9);
});

test.each([
  [{ bounds: { cash: [0.6, 1], equity: [0.5, 1] } }, 'floors in optimize.bounds sum to 110%. Lower them by 10%'],
  [{ bounds: { cash: [0, 0.3], equity: [0, 0.5] } }, 'caps in optimize.bounds sum to 80%. Raise them by 20%'],
  [
    {
      groups: {
        all: { assets: ['cash', 'equity'], bounds: [0, 1] },
        growth: { assets: ['equity'], bounds: [0.7, 1] },
        liquid: { assets: ['cash'], bounds: [0.4, 1] },
      },
    },
    'liquid cannot be met together with optimize.bounds and optimize.groups.growth. Lower its floor of 40% to 30%',
  ],
])('bounds in conflict are named: %j', async (changes, message) => {
  expect(await refusal({ tree: twoYears(), capital: 100 }, changes)).toContain(message);
});

test('every value that a refusal offers makes a random study feasible, and a little less does not', async () => {
  const offered = new Set();
  for (let seed = 200; seed < 280; seed++) {
    const study = randomStudy(seed);
    const message = await refusal(study);
    const offers = [...message.matchAll(/optimize\.(\w+)(?:\.share)? (?:to|of) (-?[\d.]*\d)/g)];
    const setting = ([, key, text], tighter = 0) => {
      if (key === 'max_turnover')
        return { [key]: { ...study.optimize[key], share: Math.max(text / 100 - tighter, 0) } };
      return key === 'max_drawdown' ? { [key]: text - tighter } : { [key]: +text + tighter, excess_return: undefined };
    };
    for (const together of / or (raise|lower|replace) /.test(message) ? offers.map((offer) => [offer]) : [offers]) {
      if (together.length === 0) continue;
      const changes = Object.assign({}, ...together.map((offer) => setting(offer)));
      check((await solved(study, changes)).tables);
      expect(await refusal(study, { ...changes, ...setting(together[0], 0.005) }), `${seed}`).not.toBe('');
      offered.add(together[0][1]);
    }
  }
  expect(offered.size).toBe(3);
});

test.each([1390, 1724])('random study %d, on which the dual simplex gives no verdict, still gets one', async (seed) => {
  expect(await refusal(randomStudy(seed))).toContain('is infeasible');
});

test('an unbounded programme is told apart from an infeasible one', async () => {
  const model = new SparseModel();
  const [x, y] = [model.column('x'), model.column('y')];
  model.atLeast('order', x, y);
  await expect(withSolver(model, 'simplex', (solver) => solver.minimise(times(-1, y)))).rejects.toThrow('is unbounded');
});
