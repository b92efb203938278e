import { existsSync, readdirSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { read, utils } from '@e965/xlsx';
import { describe, expect, it } from 'vitest';
import { Project, STUDY } from '../cli/rig.js';

const FORMULA = '=HYPERLINK("x")';
const study = {
  ...STUDY,
  scenarios: { ...STUDY.scenarios, chunk_size: 150 },
  strategies: [...STUDY.strategies, { name: FORMULA, type: 'buy-and-hold', risky_share: 0.3 }],
};
const project = new Project(study);
const run = await project.run();
await project.output('export', run.results, '--workbook', 'out/q.xlsx', '--scenarios', 'out/q', '--workers', '1');
const connection = await (await DuckDBInstance.create()).connect();
const query = async (sql) => (await connection.runAndReadAll(sql.replaceAll('HERE', project.folder))).getRowObjectsJS();

describe('the workbook', () => {
  it('has every table, with numbers, dates and text as they were published', async () => {
    const { SheetNames, Sheets } = read(Buffer.from(project.files('out')['q.xlsx'], 'latin1'), { cellNF: true });
    expect(SheetNames.map((name) => name.replace('market_', '')).sort()).toEqual(
      Object.keys(JSON.parse(project.read(`${run.results}/manifest.json`)).tables).sort(),
    );
    const published = JSON.parse(await project.output('show', run.results, 'risk', '--format', 'json'));
    expect(utils.sheet_to_json(Sheets.risk, { defval: null, UTC: true })).toEqual(
      published.map((row) => ({ ...row, as_of: new Date('2006-12-31') })),
    );
    expect(Sheets.risk.B2.w).toBe('2006-12-31');
    const hostile = Object.values(Sheets.weights).filter((cell) => cell.v === FORMULA);
    expect(hostile.map(({ t, f }) => ({ t, f }))).toEqual([{ t: 's', f: undefined }]);
  });
});

describe('exported scenarios', () => {
  it('come a file to a chunk, and hold every period of every scenario once', async () => {
    expect(readdirSync(project.path('out/q/scenarios/sample=test'))).toEqual([
      'part-00000.parquet',
      'part-00001.parquet',
    ]);
    const counts = await query(
      "select sample, count(*)::int n, count(distinct (scenario, period))::int d, max(scenario) as last from 'HERE/out/q/scenarios/*/*.parquet' group by 1 order by 1",
    );
    expect(counts).toEqual(['test', 'train'].map((sample) => ({ sample, n: 1000, d: 1000, last: 200 })));
  });

  it("have outcomes whose means are the risk table's", async () => {
    const means = await query(
      "select sample, strategy, avg(surplus) mean from 'HERE/out/q/outcomes/*/*.parquet' group by all",
    );
    expect(means).toHaveLength(12);
    for (const { sample, strategy, mean } of means) {
      const name = strategy === FORMULA ? `'${FORMULA}` : strategy;
      expect(mean).toBeCloseTo(project.value(run, 'risk', { sample, strategy: name, measure: 'mean' }), 9);
    }
  });

  it('give the same answer when they are read back', async () => {
    const { name, fund, mixes, strategies, optimize, report } = study;
    const back = project
      .copy()
      .study({ name, fund, mixes, strategies, optimize, report, scenarios: { file: 'out/q/scenarios' } });
    const again = await back.run();
    const answer = (of, ran, table) =>
      of
        .rows(ran, table)
        .flatMap(({ as_of: _, ...row }) => (['saving', 'shortfall_share'].includes(row.measure) ? [] : row));
    for (const table of ['weights', 'allocation', 'risk'])
      expect(answer(back, again, table)).toEqual(answer(project, run, table));
    await back.output('verify', again.results, '--recompute', '--workers', '1');
  });

  it('never replace what a folder holds, and leave nothing behind when they fail', async () => {
    expect(await project.refusal('export', run.results, '--scenarios', 'out')).toMatch(/not empty/);
    expect(await project.refusal('export', run.results, '--scenarios', 'new', '--case', 'bas')).toMatch(
      /Did you mean "base"/,
    );
    expect(existsSync(project.path('new'))).toBe(false);
  });
});
