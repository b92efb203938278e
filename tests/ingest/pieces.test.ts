import { appendFileSync, truncateSync } from 'node:fs';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { artifactPath } from '../../engine/cache.js';
import { crossSection } from '../../finance/chunks.js';
import ingestScenarios from '../../stages/ingest/scenarios.js';
import { isRehearsed } from '../../stages/status/rehearsal.js';
import { DiskFile } from '../../stages/study/disk-file.js';
import { Project } from '../cli/rig.js';
import { scenarios, wide } from './outside.js';

const [SCENARIOS, PERIODS] = [300, 4];
const grossOf = (scenario: number, period: number) => (9000 + ((scenario * 7919 + period * 613) % 3001)) / 10_000;
const upTo = (length: number) => Array.from({ length }, (_, i) => i + 1);

const HEADER = ['scenario', 'period', 'equity', 'claim'];
const ROWS = upTo(SCENARIOS).flatMap((i) => upTo(PERIODS).map((period) => [i, period, grossOf(i, period), i + period]));
const csv = (rows: unknown[][], header: unknown[] = HEADER) => `${[header, ...rows].join('\n')}\n`;
const parquet = (rows: number[][], header = HEADER) =>
  new Uint8Array(
    parquetWriteBuffer({
      columnData: header.map((name, i) => ({ name, type: 'DOUBLE', data: rows.map((row) => row[i]) })),
      rowGroupSize: 70,
    }),
  );

const SIZES = { chunk_size: 40, test: 50 };
const CUT = { ...SIZES, pieceBytes: 2048 };
type Read = Awaited<ReturnType<typeof scenarios>>;
const tasks = ({ nodes }: Read, name: string) => nodes.filter(({ task }) => task === `ingest/scenario-${name}`);
const piecesHeld = (read: Read) => tasks(read, 'chunks').map(({ inputs }) => (inputs as { pieces: [] }).pieces.length);

test('a chunk of a grouped file is put together from only the pieces that hold it', async () => {
  const read = await scenarios(csv(ROWS), CUT);
  expect(tasks(read, 'piece').length).toBeGreaterThan(7);
  expect(Math.max(...piecesHeld(read))).toBeLessThanOrEqual(3);
  expect([...crossSection([read.paths['test.40.equity']], 2)]).toEqual(upTo(10).map((i) => grossOf(290 + i, 3)));
});

test.each<[string, string | Uint8Array, object?]>([
  ['CRLF', csv(ROWS).replaceAll('\n', '\r\n')],
  ['CR and tabs', csv(ROWS).replaceAll('\n', '\r').replaceAll(',', '\t')],
  ['decimal commas', csv(ROWS).replaceAll(',', ';').replaceAll('.', ',')],
  ['UTF-16', Buffer.from(`\ufeff${csv(ROWS)}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${csv(ROWS)}`, 'utf16le').swap16()],
  ['a title and a footer', `Illustrative\n\n${csv(ROWS)}\nSource: made up\n`],
  [
    'row numbers',
    csv(
      ROWS.map((row, i) => [i, ...row]),
      ['id', ...HEADER],
    ),
  ],
  [
    'line ends in quotes',
    csv(
      ROWS.map((row) => ['"a\nb"', ...row]),
      ['', ...HEADER],
    ),
  ],
  [
    'a filter',
    csv(
      ['a', 'b'].flatMap((run) => ROWS.map((row) => [run, ...row])),
      ['run', ...HEADER],
    ),
    { where: { run: 'b' } },
  ],
  ['rows by period', csv(ROWS.toSorted((a, b) => a[1] - b[1]))],
  ['rows in reverse', csv(ROWS.toReversed())],
  ['rows in no order', csv(ROWS.toSorted((a, b) => a[2] - b[2]))],
  ['Parquet', parquet(ROWS)],
])('a long file with %s gives the same chunks in pieces as a plain one does whole', async (_, content, reading) => {
  const read = await scenarios(content, { ...CUT, reading });
  const pieces = tasks(read, 'piece').length;
  expect(pieces).toBeGreaterThan(5);
  expect(piecesHeld(read).reduce((a, b) => a + b)).toBeLessThanOrEqual(3 * pieces);
  expect(read.paths).toEqual((await scenarios(csv(ROWS), SIZES)).paths);
});

const MATRIX = upTo(SCENARIOS).map((i) => upTo(PERIODS).map((period) => grossOf(i, period)));
const LABELLED = csv(
  MATRIX.map((row, i) => [i + 1, ...row]),
  ['Trial', ...upTo(PERIODS)],
);

test.each([
  ['no header', MATRIX.join('\n')],
  ['times and scenario numbers', LABELLED],
  ['Parquet', parquet(MATRIX, upTo(PERIODS).map(String))],
])('a wide file with %s gives the chunks of a long one, beside a file that is cut elsewhere', async (_, content) => {
  const read = await wide(content, { values: 'gross-returns' }, CUT, LABELLED.replaceAll('\n', '\r\n'));
  expect(tasks(read, 'piece').length).toBeGreaterThan(7);
  const { paths } = await scenarios(csv(ROWS), SIZES);
  for (const [name, own] of Object.entries(read.paths)) expect(own).toEqual(paths[name.replace(/[ab]$/, 'equity')]);
});

test('a fault in a later piece is reported on its own line of the file', async () => {
  const spoilt = (row: unknown[]) => csv((ROWS as unknown[][]).with(998, row)).replaceAll('\n', '\r\n');
  await expect(scenarios(spoilt([250, 3, 'x', 1]), CUT)).rejects.toThrow('all.csv:1000: in column "equity"');
  await expect(scenarios(spoilt([250, 3, '"1', 1]), CUT)).rejects.toThrow('all.csv:1000: a quote opens');
  await expect(scenarios(spoilt([2, 1, 1, 1]), CUT)).rejects.toThrow(/all.csv:1000: .* period 1 on line 6 too/);
  await expect(scenarios(spoilt([250, 2030, 1, 1]), CUT)).rejects.toThrow('all.csv:1000: found period 2030');
  await expect(scenarios(parquet(ROWS.with(998, [250, 3, -1, 1])), CUT)).rejects.toThrow('all.csv:1000: in column');
});

test('text among the rows is refused on either side of a cut', async () => {
  const { nodes } = await scenarios(csv(ROWS), CUT);
  const { piece } = (nodes[1].settings as { reading: { piece: { repeated: number; skipped: number } } }).reading;
  const cut = piece.repeated + piece.skipped;
  for (let row = cut - 4; row < cut + 2; row++) {
    const text = csv((ROWS as unknown[][]).toSpliced(row, 0, ['Rerun']));
    await expect(scenarios(text, CUT)).rejects.toThrow(`all.csv:${row + 2}: "Rerun" stands among`);
  }
  await expect(scenarios(`${csv(ROWS)}\n${csv(ROWS)}`, CUT)).rejects.toThrow('a second table starts here');
});

test('rows in no order are refused where too many would be held at once', () => {
  const names = upTo(100_000).map(String);
  const tallies = { a: { all: 1, low: 0, high: 0, huge: 0 } };
  const piece = { rows: 5e6, scenarios: 1e5, names, periods: 200, line: 2, tallies, warnings: [] };
  const summaries = [Array(4).fill({ ...piece, hasClaims: false, hasLiabilities: false })];
  const settings = { test: 0, chunk_size: 5000, part: false, wide: false, stride: 1 };
  expect(() => ingestScenarios(settings, { summaries }, ['all.csv'])).toThrow('Sort its rows by scenario');
});

test('a file that changes during a run is not read half old and half new', () => {
  const path = new Project().path('life.csv');
  const file = new DiskFile(path);
  appendFileSync(path, '\n');
  expect(() => file.load()).toThrow('changed during the run');
});

test('status keeps neither the pieces that it has read nor their rows, and puts no chunk together', async () => {
  const read = await scenarios(csv(ROWS), { ...CUT, asStatus: true });
  expect(read.counts).toEqual({ train: 250, test: 50 });
  expect(tasks(read, 'chunks').map(isRehearsed)).toEqual(piecesHeld(read).map(() => false));
  for (const node of tasks(read, 'piece')) {
    const { outputs } = await read.scheduler.outcome(node);
    const held = [node.inputs.file.source.id, outputs.rows, outputs.summary].map(artifactPath);
    expect((await Promise.all(held.map(read.cache.store.get))).map(Boolean)).toEqual([false, false, true]);
  }
});

test('status, diff and verify follow a change to a file that is too large to hold', async () => {
  const padded = (rows: number[][]) =>
    csv(
      rows.map((row) => [...row, 'x'.repeat(8000)]),
      [...HEADER, 'remark'],
    );
  const project = new Project(
    { name: 'large', scenarios: { file: 'all.csv' }, report: { html: false } },
    { 'all.csv': padded(ROWS) },
  );
  const before = await project.run('--out', 'before');
  expect(before.stderr).toContain('ingest: 4 ran');
  project.write('all.csv', padded(ROWS.with(1100, [276, 1, 1.5, 277])));
  const { tasks } = await project.json('status', 'study.yaml');
  expect(tasks[0]).toMatchObject({ label: 'base: scenario file, piece 2', reasons: ['all.csv changed'] });
  const after = await project.run();
  const { files } = await project.json('diff', before.results, after.results);
  expect(files).toEqual([{ key: 'scenarios.file', file: 'all.csv', rows_added: 1, rows_removed: 1 }]);
  // Node reads no file of this size whole.
  truncateSync(project.path(`${after.results}/inputs/all.csv`), 2 ** 31);
  expect((await project.keelson('verify', after.results)).stdout).toContain('inputs/all.csv has changed');
});
