import { describe, expect, it } from 'vitest';
import { BACKTEST, Project, STUDY, shipped, withCell } from '../cli/rig.js';
import { pipeline } from './pipelines.js';

const FILE_STUDY = {
  name: 'file',
  tree: { file: 'tree.csv' },
  fund: { capital: 250 },
  optimize: { method: 'multistage' },
};
const TREE = shipped('tests/cases/tree-cvar/tree.csv');

describe('the published VAR study, on a smaller tree', async () => {
  const study = {
    ...pipeline('var-tree'),
    tree: { times: [0.25, 0.5], branching: [10, 10], stability: { seeds: [2], branching: [[12, 8]] } },
    cases: {},
  };
  study.optimize = {
    ...study.optimize,
    excess_return: undefined,
    max_drawdown: undefined,
    frontier: [15, 17, 500],
    save_lp: true,
  };
  const project = new Project(study);
  const run = await project.run();

  it('has a frontier whose risk rises with its target, and notes the target that cannot be met', () => {
    const points = project.rows(run, 'frontier');
    expect(points.map(({ target }) => target)).toEqual([15, 17]);
    for (const { mean, target } of points) expect(mean).toBeGreaterThan(Number(target) - 1e-6);
    expect(points[1].cvar).toBeGreaterThanOrEqual(Number(points[0].cvar) - 1e-6);
    expect(project.rows(run, 'notes', { kind: 'warning' })[0].message).toMatch(/point at 500 is left out/);
  });

  it("gives the first decision on each tree, the study's own first", () => {
    const rows = project.rows(run, 'stability', { asset: 'bond_10y' });
    expect(rows.map(({ branching, seed }) => `${branching} ${seed}`)).toEqual([
      '10-10 1',
      '10-10 2',
      '12-8 1',
      '12-8 2',
    ]);
    expect(rows[0].objective).toBe(project.value(run, 'risk', { strategy: 'optimal', measure: 'objective' }));
    expect(new Set(rows.map(({ objective }) => objective)).size).toBe(4);
  });

  it('beats every fixed mix on its tree, and shows next to no optimism on matched children', () => {
    const [optimal, ...mixes] = project.rows(run, 'risk', { measure: 'cvar' }).map(({ value }) => Number(value));
    expect(mixes).toHaveLength(3);
    expect(optimal).toBeLessThan(Math.min(...mixes));
    expect(Math.abs(project.value(run, 'risk', { measure: 'optimism' }))).toBeLessThan(1e-3);
  });

  it('shares its tree with another confidence level, and diff attributes that change to the settings', async () => {
    const bolder = await project.run('--set', 'optimize.confidence=80%');
    expect(bolder.stages.simulate.ran).toBe(0);
    const { attribution } = await project.json('diff', run.results, bolder.results, '--workers', '1');
    expect(attribution.total.cvar).toBeLessThan(0);
    expect(attribution.steps.map(({ cvar }) => cvar)).toEqual([0, 0, 0, attribution.total.cvar]);
  });

  it('saves its programme under a hash in the manifest', async () => {
    project.write(`${run.results}/lp/base.lp`, `${project.read(`${run.results}/lp/base.lp`)} `);
    expect((await project.keelson('verify', run.results)).stdout).toMatch(/lp\/base.lp has changed/);
  });
});

it('backtests a programme on a GARCH tree, beside the first forecast', async () => {
  const { scenarios: _, ...rest } = STUDY;
  const project = new Project({
    ...rest,
    tree: { times: [0.25, 0.5], branching: [8, 8] },
    strategies: [{ name: 'equity', type: 'fixed-mix', weights: { equity: 1 } }],
    optimize: { method: 'multistage', objective: 'targets', terminal_wealth_weight: 1, bounds: { equity: [0, 0.4] } },
    backtest: { ...BACKTEST, compare: undefined },
  });
  const run = await project.run();
  expect(project.rows(run, 'backtest', { strategy: 'equity' })).toHaveLength(3);
  for (const { weight } of project.rows(run, 'backtest_allocation', { strategy: 'optimal', asset: 'equity' })) {
    expect(weight).toBeLessThan(0.4 + 1e-9);
  }
  const at = (date, measure) => project.value(run, 'backtest_forecast', { date, measure }, 'wealth');
  expect(at('2006-06-30', 'mean')).toBeCloseTo(90, 9);
  expect(at('2006-12-31', 'worst_scenario')).toBeGreaterThanOrEqual(at('2006-12-31', 'lowest'));
  expect(at('2006-12-31', 'highest')).toBeGreaterThan(at('2006-12-31', 'mean'));
  expect(at('2006-12-31', 'realised')).toBe(
    project.value(run, 'backtest', { date: '2006-12-31', strategy: 'optimal' }, 'wealth'),
  );
});

describe('refusals', () => {
  it.each([
    ['a cycle', withCell(TREE, '1', 'parent', () => 11), /tree.csv:\d+: .*is its own ancestor/],
    ['a missing parent', withCell(TREE, '12', 'parent', () => 999), /tree.csv:14: .*no node 999/],
    [
      'probabilities that do not sum to one',
      withCell(TREE, '2', 'probability', () => 0.2),
      /tree.csv:3: .*node 0 sum to 1.1/,
    ],
  ])('a tree file with %s names its row', async (_, file, message) => {
    expect(await new Project(FILE_STUDY, { 'tree.csv': file }).refusal('run', 'study.yaml', '--workers', '1')).toMatch(
      message,
    );
  });

  it.each([
    [['optimize=null'], /strategies.*beside an optimum/],
    [['report.funding_floor=0.9'], /funding_floor.*Add scenarios/],
    [['scenarios={years: 1}'], /liabilities.paid.*Set scenarios.step to quarter/],
    [['liabilities.paid=month'], /cannot pay claims more often/],
    [['assets.hedge={type: matching}', 'tree.claims_interest=hedge'], /not an asset that the market prices/],
  ])('%s would be ignored or misvalued on a tree, and is refused', async (changes, message) => {
    const project = new Project({ ...pipeline('var-tree'), cases: {} });
    expect(
      await project.refusal('run', 'study.yaml', '--workers', '1', ...changes.flatMap((change) => ['--set', change])),
    ).toMatch(message);
  });

  it('a tree too large for the solver is refused before it is built, with its size and the limit', async () => {
    const project = new Project(pipeline('var-tree'));
    const message = await project.refusal('run', 'study.yaml', '--set', 'tree.branching=[100,100,100,100]');
    expect(message).toMatch(/101,010,101 nodes.*memory holds [\d,]+/);
    expect(project.files('.keelson-cache')).toEqual({});
  });
});
