import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DuckDBInstance } from '@duckdb/node-api';
import { describe, expect, it } from 'vitest';
import { writeParquet } from '../../formats/write-parquet.js';
import { writeParquetV1 } from '../../formats/write-parquet-v1.js';
import { RUN_COLUMNS, TABLES } from '../../schemas/tables.js';
import { Project, ROOT, STUDY } from '../cli/rig.js';

const connection = await (await DuckDBInstance.create()).connect();
const query = async (sql) => (await connection.runAndReadAll(sql)).getRowObjectsJS();

const DUCKDB_TYPES = { text: 'VARCHAR', number: 'DOUBLE', integer: 'INTEGER', date: 'DATE' };
const CELLS = { text: 'Société "A", Ltd', number: -1.5e-7, integer: -3, date: '1899-12-31' };

/** A page's header starts with its type, as a Thrift field: 0 for a version-1 data page, and 3 for version 2. */
async function pageTypes(path) {
  const offsets = await query(`select data_page_offset::int at_ from parquet_metadata('${path}')`);
  return new Set(offsets.map(({ at_ }) => readFileSync(path)[at_ + 1] >> 1));
}

describe.each([
  [1, writeParquetV1, 0],
  [2, writeParquet, 3],
])('with version-%d pages', (_version, write, pageType) => {
  it('DuckDB reads two quarters of two studies as one typed table, for every table', async () => {
    const project = new Project();
    for (const [name, own] of Object.entries(TABLES)) {
      const declared = Object.entries({ ...RUN_COLUMNS, ...own });
      const columns = Object.fromEntries(declared.map(([column, type]) => [column, type.replace('?', '')]));
      const full = Object.fromEntries(Object.entries(columns).map(([column, type]) => [column, CELLS[type]]));
      const sparse = Object.fromEntries(
        declared.map(([column, type]) => [column, type.endsWith('?') ? null : full[column]]),
      );
      const quarters = { 'a/2022-06': [full, sparse], 'a/2022-09': [sparse], 'b/2022-06': [], 'b/2022-09': [full] };
      for (const [folder, rows] of Object.entries(quarters)) {
        project.write(`results/${folder}/tables/${name}.parquet`, await write({ columns, rows }));
      }
      const glob = `'${project.path(`results/*/*/tables/${name}.parquet`)}'`;
      expect((await query(`describe from ${glob}`)).map((column) => [column.column_name, column.column_type])).toEqual(
        Object.entries(columns).map(([column, type]) => [column, DUCKDB_TYPES[type]]),
      );
      const plain = (_, cell) => (typeof cell === 'string' ? cell.replace('T00:00:00.000Z', '') : cell);
      expect(JSON.parse(JSON.stringify(await query(`from ${glob}`), plain))).toEqual([full, sparse, sparse, full]);
      expect(await pageTypes(project.path(`results/a/2022-06/tables/${name}.parquet`))).toEqual(new Set([pageType]));
    }
  });
});

it('publishes quarters that one glob reads, whichever page version each was written with', async () => {
  const project = new Project({ ...STUDY, scenarios: { ...STUDY.scenarios, test: 0 } });
  const first = await project.run('--out', 'results', '--set', 'as_of=2006-09');
  const before = project.tables(await project.run());
  const older = await project.run('--parquet-pages', '1');
  expect(older.ran).toBe(older.stages.publish.ran);
  expect(project.tables(older)['risk.csv']).toBe(before['risk.csv']);
  expect(await pageTypes(project.path(`${older.results}/tables/risk.parquet`))).toEqual(new Set([0]));
  expect(JSON.parse(await project.output('show', older.results, 'weights', '--format', 'json'))).toEqual(
    project.rows(older, 'weights'),
  );

  for (const file of readdirSync(project.path(`${older.results}/tables`)).filter((name) => name.endsWith('.parquet'))) {
    const [{ n }] = await query(`select count(*)::int n from '${project.path(`results/*/*/tables/${file}`)}'`);
    const table = file.replace('.parquet', '');
    expect(n).toBe(project.rows(first, table).length + project.rows(older, table).length);
  }
});

it('says what to install where parquetjs is absent, before it computes anything', async () => {
  const project = new Project();
  project.write(
    'hide.mjs',
    "export const resolve = (name, context, next) => next(name === 'parquetjs' ? 'absent' : name, context);",
  );
  project.write('preload.mjs', "import { register } from 'node:module'; register('./hide.mjs', import.meta.url);");
  project.program.unshift('--import', './preload.mjs');
  expect(await project.refusal('run', 'study.yaml', '--parquet-pages', '1')).toMatch(
    /optional package parquetjs.*npm install/,
  );
  expect(project.files('.keelson-cache')).toEqual({});
});

it('never shows a glob a run twice or in part while it is being replaced', async () => {
  const project = new Project();
  const files = (version) =>
    new Map(['a', 'b', 'c'].map((name) => [`tables/${name}.parquet`, `${version}`.repeat(20_000)]));
  project.write(
    'replace.mjs',
    `import { install } from ${JSON.stringify(pathToFileURL(join(ROOT, 'dist/stages/results/install.js')))};
     for (let i = 0; i < 60; i++) install('results', 'study', '2022-09', (${files})(i % 10));`,
  );
  project.program = [project.path('replace.mjs')];
  let running = true;
  const ended = project.keelson().finally(() => {
    running = false;
  });
  const seen = new Set();
  while (running) {
    // A file may go between its listing and its reading, which is no partial result.
    const rows = await query(
      `select filename, size::int size from read_blob('${project.path('results/*/*/tables/b.parquet')}')`,
    ).catch(() => []);
    expect(rows.length).toBeLessThan(2);
    for (const { filename, size } of rows) seen.add(`${filename} ${size}`);
  }
  expect((await ended).code).toBe(0);
  expect([...seen]).toEqual([`${project.path('results/study/2022-09/tables/b.parquet')} 20000`]);
});
