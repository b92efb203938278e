import { beforeAll, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { decode } from '../../engine/artifact.js';
import { BACKTEST, FILES, history, Project, type Run, STUDY, withCell } from './rig.js';

const BACKTESTED = { ...STUDY, backtest: BACKTEST };
const warm = new Project(BACKTESTED);
let first: Run;
beforeAll(async () => {
  first = await warm.run();
});

const ranIn = ({ stages }: Run) => Object.keys(stages).filter((stage) => stages[stage].ran > 0);

/** The labels of what `status` expects a stage to run. */
async function pending(project: Project, stage: string): Promise<string[]> {
  const { tasks } = await project.json('status', 'study.yaml');
  return tasks.filter((task) => task.stage === stage).map(({ label }) => label);
}

/** The rows of the backtest's tables up to a date, without the run's own date. */
const decisions = (project: Project, run: Run, until: string) =>
  ['backtest', 'backtest_allocation'].flatMap((table) =>
    project.rows(run, table).flatMap(({ as_of: _, ...row }) => (`${row.date}` <= until ? [row] : [])),
  );

test('a second run computes nothing, even in a copy of the project and on other workers', async () => {
  const copy = warm.copy();
  expect(await copy.output('status', 'study.yaml')).toContain('Everything is cached');
  const again = await copy.run('--workers', '3', '--out', 'elsewhere');
  expect(again.ran).toBe(0);
  expect(copy.files(again.results)).toEqual(warm.files(first.results));
});

test('the tables are byte-identical for any worker count and chunk size', async () => {
  const project = new Project(BACKTESTED);
  const run = await project.run('--workers', '3', '--set', 'scenarios.chunk_size=67');
  expect(project.tables(run)).toEqual(warm.tables(first));
});

test('a larger run contains a smaller one', async () => {
  async function samples(project: Project) {
    const cache = project.files('.keelson-cache');
    const named = (id: string) => Object.entries(cache).find(([path]) => path.endsWith(id))?.[1] ?? '';
    const ids = Object.entries(cache)
      .filter(([path]) => path.includes('records'))
      .map(([, text]) => JSON.parse(text).content)
      .filter(({ fingerprint }) => fingerprint.task === 'evaluate/outcomes')
      .map(({ outputs }) => outputs.outcomes);
    const values = await Promise.all(ids.map((id) => decode({ id, bytes: Buffer.from(named(id), 'latin1') })));
    return values.flat() as Float64Array[];
  }
  const project = warm.copy();
  const sizes = ['train=330', 'test=330', 'chunk_size=330'].flatMap((size) => ['--set', `scenarios.${size}`]);
  await project.run(...sizes, '--set', 'backtest=null', '--set', 'strategies.1=null', '--until', 'backtest');
  const all = await samples(project);
  const larger = all.filter(({ length }) => length === 330);
  expect(larger).toHaveLength(2 * 3);
  const smaller = all.filter(({ length }) => length === 200).map((sample) => sample.join());
  for (const sample of larger) expect(smaller).toContain(sample.subarray(0, 200).join());
});

test('comments, key order, spelt-out defaults and per cent signs change no key', async () => {
  const respelt = { ...BACKTESTED, optimize: { confidence: '90%', risk: 'cvar', method: 'fund-of-funds' } };
  const text = stringify(respelt, { sortMapEntries: true }).replaceAll('\n', ' # a remark\r\n\r\n');
  expect((await warm.copy().study(text).run()).ran).toBe(0);
});

test('a reformatted file and an unused column rerun only the reading', async () => {
  const [header, ...rows] = history().trimEnd().split('\n');
  const saved = [`${header},remark`, ...rows.reverse().map((row) => `${row.replace(',', '-01,')},checked`)];
  const project = warm.copy().write('history.csv', `\ufeff${saved.join('\r\n').replaceAll(',', ';')}`);
  project.write('members.csv', FILES['members.csv'].replaceAll('\n', '\r\n'));
  expect(await project.output('status', 'study.yaml')).toContain('the series that it gives are the same');
  const run = await project.run();
  expect(ranIn(run)).toEqual(['ingest']);
  expect(project.tables(run)).toEqual(warm.tables(first));
});

test('a new quarter fits one new date, and leaves every earlier decision bit-identical', async () => {
  const project = warm.copy().write('history.csv', history('1995-01', '2007-03'));
  const status = await project.output('status', 'study.yaml');
  expect(status).toContain('history.csv changed');
  expect(status).toContain('new rows (2007-01, 2007-02, 2007-03)');
  expect(await pending(project, 'simulate')).not.toContainEqual(expect.stringContaining('backtest 2006'));
  const run = await project.run();
  expect(run.results).toMatch(/2007-03$/);
  expect(run.stages.estimate.ran).toBe(1);
  expect(decisions(project, run, '2006-12-31')).toEqual(decisions(warm, first, '2006-12-31'));
  expect(project.files('results/tiny/2006-12')).toEqual(warm.files(first.results));
});

test('a revision reruns only the dates that could see it, and changes no decision before it', async () => {
  let revised = withCell(history(), '2006-10', 'equity_tr', (level) => Number(level) * 0.9);
  revised = withCell(revised, '2006-12', 'cpi', (level) => Number(level) * 1.002);
  const project = warm.copy().write('history.csv', revised);
  expect(await project.output('status', 'study.yaml')).toMatch(
    /equity revised \(2006-10\)\s+prices revised \(2006-12\)/,
  );
  const run = await project.run();
  expect(run.stages.estimate).toMatchObject({ ran: 1, cached: 2 });
  expect(decisions(project, run, '2006-09-30')).toEqual(decisions(warm, first, '2006-09-30'));
  expect(decisions(project, run, '2006-12-31')).not.toEqual(decisions(warm, first, '2006-12-31'));
});

test("today's capital reruns no simulation and no date of the backtest", async () => {
  const project = warm.copy().study({ ...BACKTESTED, fund: { capital: 110 } });
  const { tasks } = await project.json('status', 'study.yaml');
  expect(tasks[0].reasons).toEqual(['fund.capital: 100 -> 110']);
  expect(tasks.filter(({ label }) => /backtest \d/.test(label))).toEqual([]);
  const run = await project.run();
  expect(ranIn(run)).not.toContain('simulate');
  expect(project.rows(run, 'backtest')).toEqual(warm.rows(first, 'backtest'));
});

test("a new confidence level in a case shares all of the base's paths and outcomes", async () => {
  const project = warm.copy().study({ ...BACKTESTED, cases: { bolder: { 'optimize.confidence': 0.8 } } });
  const run = await project.run();
  expect(ranIn(run)[0]).toBe('optimize');
  expect(project.rows(run, 'backtest', { case: 'bolder' })).toEqual([]);
});

test('one more strategy evaluates only itself', async () => {
  const strategies = [...STUDY.strategies, { type: 'target-date', risky_share: 0.6 }];
  const project = warm.copy().study({ ...STUDY, strategies });
  const evaluated = (await pending(project, 'evaluate')).filter((label) => label.includes('scenarios'));
  expect(evaluated).toEqual(['train', 'test'].map((sample) => `base: strategies.2, ${sample} scenarios 1-200`));
  expect(ranIn(await project.run())[0]).toBe('evaluate');
});

test('more test scenarios simulate only those, and optimise nothing', async () => {
  const project = warm.copy().study({ ...BACKTESTED, scenarios: { ...STUDY.scenarios, test: 300 } });
  for (const label of await pending(project, 'simulate')) expect(label).toContain('test scenarios 201-300');
  const { stages } = await project.run();
  expect(stages.simulate.ran).toBeGreaterThan(0);
  expect(stages.estimate.ran + stages.optimize.ran).toBe(0);
});

test('status writes nothing, and on an empty cache says why once', async () => {
  const project = new Project();
  const before = project.files('.');
  expect((await project.output('status', 'study.yaml')).match(/no run of the study has finished/g)).toHaveLength(1);
  expect(project.files('.')).toEqual(before);
});

test('status names a cause that a draft has already cached, and does not compare with the draft', async () => {
  const project = warm.copy().write(
    'history.csv',
    withCell(history(), '2006-11', 'cmt_5y', () => 4.7),
  );
  await project.run('--set', 'optimize.confidence=0.8', '--until', 'ingest');
  const status = await project.output('status', 'study.yaml');
  expect(status).toContain('bond_yield revised (2006-11)');
  expect(status).not.toContain('confidence');
});

test('status draws the graph as Mermaid, coloured by what would run', async () => {
  const text = await warm.output('status', 'study.yaml', '--mermaid', '--set', 'optimize.confidence=0.8');
  const boxes = new Map([...text.matchAll(/^ +(n\d+)\["([^"]+)"\]:::(\w+)$/gm)].map(([, id, ...box]) => [id, box]));
  const edges = [...text.matchAll(/^ +(n\d+) --> (n\d+)$/gm)].map(([, ...ends]) => ends.map((id) => boxes.get(id)));
  expect(text).toMatch(/^flowchart LR\n/);
  expect(text.match(/^ +subgraph /gm)?.length).toBe(text.match(/^ +end$/gm)?.length);
  expect(edges.flat()).not.toContain(undefined);
  expect(edges).toContainEqual([
    [expect.stringContaining('evaluate/outcomes'), 'cached'],
    [expect.stringContaining('optimize/fund-of-funds'), 'run'],
  ]);
});
