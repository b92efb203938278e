import { beforeAll, expect, test } from 'vitest';
import { FILES, history, Project, type Run, STUDY, withCell } from './rig.js';

const warm = new Project();
let first: Run;
beforeAll(async () => {
  first = await warm.run();
});

const OPTIMUM = { sample: 'test', strategy: 'optimal', measure: 'cvar' };
const diff = (project: Project, after: Run) => project.json('diff', first.results, after.results, '--workers', '1');

test('diff names what changed in a quarter, and its steps add up to the published change', async () => {
  const project = warm
    .copy()
    .write(
      'history.csv',
      withCell(history('1995-01', '2007-03'), '2006-08', 'tbill_3m', () => 4.99),
    )
    .write('members.csv', `${FILES['members.csv']}70,male,3,1\n`);
  const market = await project.run('--out', 'step', '--set', `liabilities.members=${warm.path('members.csv')}`);
  const later = await project
    .study({ ...STUDY, fund: { capital: 140 }, optimize: { ...STUDY.optimize, confidence: 0.8 } })
    .run();
  const found = await diff(project, later);
  expect(found.history).toMatchObject({
    added: ['2007-01-31', '2007-02-28', '2007-03-31'],
    revised: [{ series: 'short_rate', date: '2006-08-31', before: 0.0496, after: 0.0499 }],
  });
  expect(found.files).toMatchObject([{ key: 'liabilities.members', rows_added: 1, rows_removed: 0 }]);
  expect(found.settings).toEqual([
    { path: 'fund.capital', before: 100, after: 140 },
    { path: 'optimize.confidence', before: 0.9, after: 0.8 },
  ]);

  const { steps } = found.attribution;
  const cvar = (run: Run) => project.value(run, 'risk', OPTIMUM);
  const funding = (run: Run, column = 'funding_ratio') => project.value(run, 'funding', {}, column);
  const sum = (key: string) => steps.reduce((total, step) => total + step[key], 0);
  expect(steps.map(({ step }) => step)).toEqual(['market data', 'liabilities', 'capital', 'settings']);
  expect(sum('cvar')).toBeCloseTo(cvar(later) - cvar(first), 10);
  expect(sum('funding_ratio')).toBeCloseTo(funding(later) - funding(first), 12);
  expect(steps[0].cvar).toBeCloseTo(cvar(market) - cvar(first), 10);
  expect(steps[2].funding_ratio).toBeCloseTo(40 / funding(later, 'liability_value'), 12);
  expect(steps.slice(1).map((step) => Math.sign(step.cvar))).toEqual([1, -1, -1]);

  const text = await project.output('diff', first.results, later.results);
  for (const part of ['short_rate 2006-08: 0.0496 -> 0.0499', '1 row new', 'market data']) expect(text).toContain(part);
});

test.each([
  ['another seed', 'noise', 'scenarios.seed=2'],
  ['a little more capital, though far less than the standard error of either CVaR,', 'real', 'fund.capital=100.1'],
])('%s is judged %s', async (_, verdict, setting) => {
  const project = warm.copy();
  const { risk } = await diff(project, await project.run('--set', setting));
  expect(risk.find(({ name }) => name === 'cvar')).toMatchObject({ verdict });
});

test('on the same draws, a change in the mean that is smaller than its standard error is still seen as real', async () => {
  const project = warm.copy().study({ ...STUDY, scenarios: { ...STUDY.scenarios, test: 1000 } });
  const [before, after] = [await project.run(), await project.run('--set', 'fund.capital=100.1')];
  const { risk } = await project.json('diff', before.results, after.results, '--workers', '1');
  const mean = risk.find(({ name }) => name === 'mean');
  const error = project.value(before, 'risk', { ...OPTIMUM, measure: 'mean' }, 'std_error');
  expect(mean.after - mean.before).toBeLessThan(error);
  expect(mean.verdict).toBe('real');
});

test('a result does not differ from itself, and --no-attribution computes nothing', async () => {
  const text = await warm.output('diff', 'results', 'results', '--no-attribution', '--cache', 'unused');
  expect(text).toMatch(/Inputs\n {2}no change\n\nSettings\n {2}no change\n/);
  expect(warm.files('unused')).toEqual({});
});
