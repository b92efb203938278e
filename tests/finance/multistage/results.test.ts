import { expect, test } from 'vitest';
import { worstPath } from '../../../finance/multistage/scenarios.js';
import { maxNodes, multistageProblems } from '../../../schemas/checks/multistage.js';
import { frontierPoints, multistage } from '../../../schemas/multistage.js';
import treeMixes from '../../../stages/optimize/tree-mixes.js';
import { CVAR_CASE, measuresOf, posed, solved, TARGETS_CASE, treeOf } from './fixtures.js';

const closeTo = (values) => values.map((value) => expect.closeTo(value, 9));

/** The only asset is cash, so wealth is 100 less the claims so far. */
const CLAIMS = {
  capital: 100,
  tree: treeOf([
    { claim: 2, liability_value: 49 },
    { parent: 0, time: 1, probability: 0.25, claim: 4, liability_value: 47, discount: 0.9 },
    { parent: 0, time: 1, probability: 0.75, claim: 8, liability_value: 30, discount: 0.9 },
    { parent: 1, time: 3, claim: 1, liability_value: 100, discount: 0.8 },
    { parent: 2, time: 3, claim: 9, liability_value: 20, discount: 0.6, cash: 1 },
  ]),
};

test('a return target compounds from the one before it, net of expected claims', async () => {
  const targets = [
    { time: 3, return: '5%' },
    { time: 1, return: '4%' },
  ];
  const levels = async (changes) =>
    (await solved(CLAIMS, { objective: 'targets', ...changes })).tables.targets.map(({ level }) => level);
  const [first, second] = [98 * 1.04, (98 * 1.04 - 7) * 1.05 ** 2];
  expect(await levels({ targets })).toEqual(closeTo([first, second]));
  expect(await levels({ targets, target_multiple: 2 })).toEqual(closeTo([2 * first, 2 * second]));
  expect(await levels({ targets: [targets[0]] })).toEqual(closeTo([(98 * 1.05 - 7) * 1.05 ** 2]));
});

test("an excess return is earned over the root's zero prices, or else over the tree's discount factors", async () => {
  const target = async (tree) =>
    (await solved({ ...CLAIMS, tree }, { excess_return: -0.3 })).tables.constraints.at(-1).limit;
  const expected = (near, far) => ((98 - 7 * near) * Math.exp(-0.9)) / far - 7 - 40;
  expect(await target({ ...CLAIMS.tree, zeroPrices: [0.95, 0.85] })).toBeCloseTo(expected(0.95, 0.85), 9);
  expect(await target(CLAIMS.tree)).toBeCloseTo(expected(0.9, 0.9 * 0.65), 9);
});

test('risk is weighted by probability', async () => {
  // Shareholder value ends at -7 with probability 1/4, and otherwise at 61.
  const risk = measuresOf((await solved(CLAIMS, { confidence: 0.6 })).tables.risk);
  const cvar = (0.25 * 7 - 0.15 * 61) / 0.4;
  const expected = { cvar, var: -61, mean: 44, median: 61, sd: 17 * Math.sqrt(3), objective: cvar };
  const deficits = {
    deficit_probability: 0.25,
    conditional_shortfall: 7,
    cvar_deviation: cvar + 44,
    var_deviation: -17,
  };
  for (const [measure, value] of Object.entries({ ...expected, ...deficits })) {
    expect(risk[measure], measure).toBeCloseTo(value, 9);
  }
});

test('the worst scenario ends at the lowest shareholder value, and the mean one averages each stage', async () => {
  const { policy, tables } = await solved(CLAIMS);
  const path = (name, wanted) =>
    tables.tree_scenarios.filter((row) => row.scenario === name && row.variable === wanted).map(({ value }) => value);
  expect(worstPath(CLAIMS.tree, policy)).toEqual([0, 1, 3]);
  expect(path('worst', 'funding_ratio')).toEqual(closeTo([2, 2, 0.93]));
  expect(path('mean', 'wealth')).toEqual(closeTo([98, 91, 84]));
  expect(path('mean', 'weight.cash')).toEqual(closeTo([1, 1]));
});

test('a fund with nothing to invest yet has no weights', async () => {
  const tree = treeOf([{}, { parent: 0, time: 1, claim: -10 }, { parent: 1, time: 2, cash: 1, equity: 1.1 }]);
  const { allocation, summary, tables } = await solved({ tree });
  expect(allocation).toEqual({ cash: 0, equity: 0 });
  expect(tables.tree_policy[0].weight).toBeNull();
  expect(summary.mean).toBeCloseTo(11, 9);
});

test('a fixed mix, costs included, does what the optimiser does when its bounds allow nothing else', async () => {
  const weights = { equity: 0.3, bond_3m: -0.2, bond_5y: 0, bond_10y: 0.9 };
  const bounds = Object.fromEntries(Object.entries(weights).map(([asset, weight]) => [asset, [weight, weight]]));
  const [settings, inputs] = posed(CVAR_CASE);
  const { risk, allocation } = treeMixes({ ...settings, mixes: [{ name: 'geared', weights }] }, inputs);
  const { tables } = await solved(CVAR_CASE, { bounds, mean_at_least: undefined });
  expect(risk.map(({ value }) => value)).toEqual(closeTo(tables.risk.map(({ value }) => value)));
  expect(allocation[1]).toEqual({ strategy: 'geared', asset: 'bond_3m', weight: -0.2 });
});

const settingsOf = (given) => multistage.parse({ method: 'multistage', ...given });

test('a frontier point is the same problem as a study that asks for its target', () => {
  expect(frontierPoints(settingsOf({ excess_return: '1%', frontier: [5], save_lp: true }))).toEqual([
    { target: 5, settings: settingsOf({ mean_at_least: 5 }) },
  ]);
  expect(frontierPoints(settingsOf({ ...TARGETS_CASE.optimize, frontier: ['110%'] }))).toEqual([
    { target: 1.1, settings: settingsOf({ ...TARGETS_CASE.optimize, target_multiple: 1.1 }) },
  ]);
});

test.each([
  [{ mean_at_least: 1, excess_return: 0.01 }, 'remove one of them'],
  [{ objective: 'targets' }, 'nothing to optimise'],
  [{ objective: 'targets', targets: [{ time: 1 }] }, 'either `wealth` or `return`'],
  [{ objective: 'targets', targets: [{ time: 1, wealth: 1, weight: -1 }] }, 'a weight of 0 or more'],
])('the settings %j are refused', (given, message) => {
  expect(() => settingsOf(given)).toThrow(message);
});

test('unknown assets and a target between stages are reported at their keys', () => {
  const settings = settingsOf({
    objective: 'targets',
    targets: [0.0833, 2].map((time) => ({ time, wealth: 1 })),
    bounds: { equty: [0, 1] },
    groups: { safe: { assets: ['cash', 'cash'], bounds: [0, 1] } },
    max_turnover: { share: 0.5, exempt: ['gold'] },
  });
  const problems = [...multistageProblems(settings, ['cash', 'equity'], [0, 1 / 12, 3])];
  expect(problems.map(({ path }) => path.slice(1).join('.'))).toEqual([
    'bounds.equty',
    'groups.safe.assets.1',
    'max_turnover.exempt.0',
    'targets.1.time',
  ]);
  expect(problems[3].message).toContain('Choose from 0.0833 or 3.');
});

test('the limit on nodes allows the published trees, and falls as the programme grows', () => {
  const limit = maxNodes(settingsOf({ max_drawdown: 35 }), 4);
  expect(limit).toBeGreaterThan(11_111);
  expect(limit).toBeLessThan(maxNodes(settingsOf({}), 4));
  expect(maxNodes(settingsOf(TARGETS_CASE.optimize), 7)).toBeGreaterThan(3925);
  expect(maxNodes(settingsOf({ max_drawdown: 35 }), 8)).toBeLessThan(limit);
});
