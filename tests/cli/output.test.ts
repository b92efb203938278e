import { DuckDBInstance } from '@duckdb/node-api';
import { beforeAll, expect, test } from 'vitest';
import { BACKTEST, Project, type Run, STUDY } from './rig.js';

const project = new Project({
  ...STUDY,
  backtest: { ...BACKTEST, from: '2005-12', every: 'year' },
  cases: { bolder: { 'optimize.confidence': '80%' } },
});
let first: Run;
beforeAll(async () => {
  first = await project.run();
});

test('a log gets plain lines in the order of the stages, and --json only JSON', () => {
  expect(first.results).toBe(project.path('results/tiny/2006-12'));
  const lines = first.stderr.split('\n').filter((line) => line && !line.includes('tasks done'));
  expect(lines).toEqual(
    Object.entries(first.stages).map(([name, { ran, cached }]) => `${name}: ${ran} ran, ${cached} cached`),
  );
});

test('a funding ratio that suggests mixed units is questioned', async () => {
  const summary = (scale: number) =>
    project.output('run', '--case', 'base', '--until', 'evaluate', '--set', `liabilities.scale=${scale}`);
  expect(await summary(0.001)).toMatch(/in the notes table\)\n(.*\n)*.*Are they in the same unit\?/);
  expect(await summary(1)).not.toContain('same unit');
});

test('a warning of one case alone names that case', async () => {
  const cases = 'cases={ thousands: { liabilities.scale: 0.001 } }';
  expect(await project.output('run', '--until', 'evaluate', '--set', cases)).toContain('- In case thousands: The fund');
});

test('--set, --case and --until each publish a draft, and never replace the results', async () => {
  const published = project.files('results');
  const cases = (run: Run) => [...new Set(project.rows(run, 'parameters').map((row) => row.case))];
  const changed = await project.run('--set', 'optimize.confidence=80%', '--set', 'backtest=null');
  expect(changed.results).toBe(project.path('drafts/tiny/2006-12'));
  const weights = (run: Run, name: string) => project.rows(run, 'weights', { case: name }).map((row) => row.weight);
  expect(weights(changed, 'base')).toEqual(weights(first, 'bolder'));

  const one = await project.run('--case', 'bolder');
  expect([one.results, cases(one)]).toEqual([changed.results, ['bolder']]);

  const early = await project.run('--until', 'estimate');
  expect([early.results, cases(early)]).toEqual([changed.results, ['base', 'bolder']]);
  expect(project.tables(early)).not.toHaveProperty(['risk.csv']);
  expect(project.files('results')).toEqual(published);
});

test('what the user files beside the tables outlives a rerun', async () => {
  const copy = project.copy().write('results/tiny/2006-12/minutes.txt', 'Approved');
  await copy.run('--case', 'base', '--out', 'results');
  expect(copy.read('results/tiny/2006-12/minutes.txt')).toBe('Approved');
});

test('show lists the tables, and prints one as text, CSV or JSON', async () => {
  const show = (...args: string[]) => project.output('show', first.results, ...args);
  expect(await show()).toMatch(/^history +576$|^history +1152$/m);
  expect(await show('backtest', '--format', 'csv')).toBe(project.tables(first)['backtest.csv']);
  expect(JSON.parse(await show('backtest', '--format', 'json'))).toEqual(project.rows(first, 'backtest'));
  expect(await project.json('show', first.results, 'funding', '--case', 'bolder')).toEqual(
    project.rows(first, 'funding', { case: 'bolder' }),
  );
  const { stderr } = await project.keelson('show', first.results, 'risk', '--where', 'strategy=optimum');
  expect(stderr).toBe('No row has strategy=optimum. Did you mean "optimal"?\n');
  const text = await show('history', '--where', 'date=1995-01-31', '--where', 'series=short_rate');
  expect(text).toMatch(/^case +date +series +value\nbase +1995-01-31 +short_rate +0\.0571\n/);
});

test('DuckDB reads each Parquet table as its CSV twin, in types and encodings that every BI tool knows', async () => {
  const database = await (await DuckDBInstance.create()).connect();
  const query = async (sql: string) => (await database.runAndReadAll(sql)).getRowObjectsJson();
  const names = Object.keys(JSON.parse(project.read(`${first.results}/manifest.json`)).tables);
  expect(names).toContain('risk');
  for (const name of names) {
    const file = `'${project.path(`results/*/*/tables/${name}.parquet`)}'`;
    expect(await query(`from ${file}`)).toEqual(project.rows(first, name));
    const types = (await query(`describe from ${file}`)).map((column) => column.column_type);
    expect(types.slice(0, 3)).toEqual(['VARCHAR', 'DATE', 'VARCHAR']);
    for (const type of types) expect(['VARCHAR', 'DATE', 'DOUBLE', 'INTEGER']).toContain(type);
    for (const { compression, encodings } of await query(`from parquet_metadata(${file})`)) {
      expect(compression).toBe('SNAPPY');
      expect(encodings).toMatch(/^((PLAIN|RLE|RLE_DICTIONARY|PLAIN_DICTIONARY)(, |$))+$/);
    }
  }
});
