import { expect, test } from 'vitest';
import { loadHighs } from '../../../numerics/lp.js';
import { mapValues } from '../../../schemas/records.js';
import lpFile from '../../../stages/optimize/lp-file.js';
import { check } from './check.js';
import { CVAR_CASE, measuresOf, posed, randomStudy, solved, TARGETS_CASE, treeOf } from './fixtures.js';

const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));

test.each([
  [undefined, -18.170649, -18.440266, [0.099708, -0.038391, 0, 0.938682]],
  [7.5, -17.550382, -18.181225, [0.108316, -0.005111, 0, 0.896795]],
])('the frozen CVaR problem with drawdown limit %s has its known optimum', async (max_drawdown, cvar, atRisk, mix) => {
  const { allocation, tables } = await solved(CVAR_CASE, { max_drawdown });
  const risk = measuresOf(tables.risk);
  expect([risk.cvar, risk.var, risk.mean]).toEqual(closeTo([cvar, atRisk, 27.5], 5));
  expect([risk.cvar_deviation, risk.var_deviation]).toEqual(closeTo([cvar + 27.5, atRisk + 27.5], 5));
  expect(Object.values(allocation)).toEqual(closeTo(mix, 5));
  check(tables);
});

const [FREE, WEALTH] = [{ max_turnover: undefined }, { targets: [], terminal_wealth_weight: 1 }];

test.each([
  ['no turnover limit', FREE, 1267617.1286, [0.05, 0, 0.34812505, 0, 0.3, 0.2, 0.10187495]],
  ['a turnover limit', {}, 1216247.2561, [0.05, 0, 0.27880896, 0.08736451, 0.3, 0.18760108, 0.09622544]],
  ['wealth alone and no limit', { ...FREE, ...WEALTH }, 6651218.4816, [0.05, 0, 0.25, 0, 0.3, 0.2, 0.2]],
  ['wealth alone and a limit', WEALTH, 6377517.0787, [0.05, 0, 0.26947985, 0, 0.28052015, 0.2, 0.2]],
])('the frozen targets problem with %s has its known optimum', async (_, changes, objective, mix) => {
  const { allocation, summary, tables } = await solved(TARGETS_CASE, changes);
  expect(summary.objective).toBeCloseTo(objective, 3);
  expect(Object.values(allocation)).toEqual(closeTo(mix, 7));
  check(tables, 0.1);
});

test('the published rows meet every constraint of random studies, and give back their objective', async () => {
  let feasible = 0;
  for (let seed = 1; seed <= 120; seed++) {
    const study = randomStudy(seed);
    const result = await solved(study).catch((error) => {
      expect(error.name, `${seed}: ${error}`).toBe('InputError');
    });
    if (!result) continue;
    feasible++;
    const { tables } = result;
    const { holdings = {}, costs, optimize, tree } = study;
    const start = check(tables);
    expect(start.wealth).toBeCloseTo(100, 9);
    expect(start.holdings).toEqual(
      closeTo(
        Object.keys(tree.returns).map((asset) => holdings[asset] ?? 0),
        9,
      ),
    );
    expect(
      tables.tree_policy.filter(({ asset, trade, cost }) => cost !== (costs[asset] ?? 0) * Math.abs(trade)),
    ).toEqual([]);

    const limits = (name) => tables.constraints.filter((row) => row.constraint === name).map(({ limit }) => limit);
    const steps = tables.tree_nodes.at(-1).stage;
    const each = (limit, count = steps) => (limit === undefined ? [] : new Array(count).fill(limit));
    expect(limits('max_drawdown')).toEqual(each(optimize.max_drawdown));
    expect(limits('max_turnover')).toEqual(each(optimize.max_turnover?.share, study.holdings ? steps : steps - 1));
    expect(limits('groups.growth.lower')).toEqual(each(optimize.groups?.growth.bounds[0]));
    expect(limits('bounds.cash.upper')).toEqual(each(optimize.bounds.cash?.[1] ?? 1));
    expect(limits('mean_at_least')).toHaveLength(+('mean_at_least' in optimize || 'excess_return' in optimize));
  }
  expect(feasible).toBeGreaterThan(60);
});

test.each([
  ['mean_at_least', [20, 26, 27.5, 28.5]],
  ['confidence', [0.5, 0.8, 0.9, 0.99]],
  ['max_drawdown', [30, 8, 7, 6]],
  ['max_turnover', [2, 0.5, 0.3].map((share) => ({ share }))],
])('CVaR never falls as %s tightens', async (key, values) => {
  const risks = [];
  for (const value of values) risks.push((await solved(CVAR_CASE, { [key]: value })).summary.cvar);
  for (let i = 1; i < risks.length; i++) expect(risks[i]).toBeGreaterThan(risks[i - 1] - 1e-9);
  expect(risks.at(-1)).toBeGreaterThan(risks[0] + 0.01);
});

test.each([1e-9, 1e9])('the policy is the same with money multiplied by %d', async (factor) => {
  const { tree, capital } = CVAR_CASE;
  const money = mapValues({ claim: tree.claim, liability: tree.liability }, (amounts) =>
    amounts.map((x) => factor * x),
  );
  const study = { ...CVAR_CASE, tree: { ...tree, ...money }, capital: factor * capital };
  const plain = await solved(CVAR_CASE, { max_drawdown: 7.5 });
  const scaled = await solved(study, { max_drawdown: 7.5 * factor, mean_at_least: 27.5 * factor });
  expect(Object.values(scaled.allocation)).toEqual(closeTo(Object.values(plain.allocation), 9));
  expect(scaled.summary.cvar / factor).toBeCloseTo(plain.summary.cvar, 8);
  const binding = ({ tables }) => tables.constraints.map((row) => row.binding_probability);
  expect(binding(scaled)).toEqual(binding(plain));
});

test.each([1e-9, 1e9])("the policy is the same with the objective's weights multiplied by %d", async (factor) => {
  const targets = TARGETS_CASE.optimize.targets.map((target) => ({ ...target, weight: factor * target.weight }));
  const { summary } = await solved(TARGETS_CASE, { targets, terminal_wealth_weight: 0.2 * factor });
  expect(summary.objective / factor).toBeCloseTo(1216247.2561, 3);
});

test('among optima, the mean is the highest that leaves CVaR as it is', async () => {
  const slack = await solved(CVAR_CASE, { mean_at_least: undefined });
  check(slack.tables);
  const higher = await solved(CVAR_CASE, { mean_at_least: slack.summary.mean + 0.01 });
  expect(higher.summary.cvar).toBeGreaterThan(slack.summary.cvar + 1e-6);
});

const COIN = treeOf([
  {},
  { parent: 0, time: 1, probability: 0.5, cash: 1, equity: 1.5 },
  { parent: 0, time: 1, probability: 0.5, cash: 1, equity: 0.8 },
]);

test('a target that is easily met leaves the rest of the fund seeking return', async () => {
  const optimize = { objective: 'targets', targets: [{ time: 1, wealth: 90 }] };
  const { allocation, tables } = await solved({ tree: COIN, capital: 100, optimize });
  expect(allocation.equity).toBeCloseTo(0.5, 9);
  expect(tables.targets[0]).toMatchObject({ expected_shortfall: expect.closeTo(0, 9), hit_rate: 1 });
});

test('a fund does not buy and sell one asset to shrink into its drawdown limit', async () => {
  // Half of 100 is in equity, which can lose a fifth.
  const optimize = { bounds: { equity: [0.5, 1] }, max_drawdown: 9 };
  const study = { tree: COIN, holdings: { cash: 50, equity: 50 }, costs: { equity: 0.01 }, optimize };
  await expect(solved(study)).rejects.toThrow('Raise optimize.max_drawdown to 10.');
});

test('where burning money would pay, the policy burns none and says how far from the optimum it may be', async () => {
  const study = { ...randomStudy(1543), costs: { cash: 0.001, equity: 0.02, bonds: 0.01, 'real estate': 0.04 } };
  const { max_drawdown = 8, bounds } = study.optimize;
  const { tables, notes } = await solved(study, { max_drawdown, bounds: { ...bounds, cash: [0, 0.1] } });
  check(tables);
  expect(notes[0].message).toContain('held to one direction');
  expect((await solved(CVAR_CASE, { max_drawdown: 7.5 })).notes).toEqual([]);
});

test('the turnover limit binds at the root only for a fund that owns an asset that counts', async () => {
  const optimize = { objective: 'targets', terminal_wealth_weight: 1, max_turnover: { share: 0.5, exempt: ['cash'] } };
  const equity = async (holdings) => (await solved({ tree: COIN, holdings, optimize })).allocation.equity;
  expect(await equity({ cash: 100 })).toBeCloseTo(1, 9);
  expect(await equity({ cash: 80, equity: 20 })).toBeCloseTo(0.3, 9);
});

test.each([
  ['CVaR', CVAR_CASE],
  ['targets', TARGETS_CASE],
  ['random', randomStudy(8)],
])('the saved %s programme has the published optimum', async (_, study) => {
  const text = new TextDecoder().decode(lpFile(...posed(study)).file);
  const worth = Number(/this one times (\S+)\.\n/.exec(text)[1]);
  const { ObjectiveValue } = (await loadHighs()).solve(text, { output_flag: false });
  expect((worth * ObjectiveValue) / (await solved(study)).summary.objective).toBeCloseTo(1, 8);
  expect(text).toMatch(/budget\.0: .*hold\.equity\.0/);
});
