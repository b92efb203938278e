import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { Project, ROOT, shipped } from './rig.js';

const blocksOf = (page: string) =>
  [...shipped(page).matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, kind, text]) => ({ kind, text }));

/** The arguments of each `keelson` command in a block of shell. */
const commandsIn = (text: string) =>
  [...text.matchAll(/^(?:npx )?keelson ([^#\n]+)/gm)].map(([, line]) => line.trim().split(' '));

/** Figures are checked elsewhere. Here a page's sample output must have the words and the layout of the real one. */
const layoutOf = (text: string) => text.replace(/[+-]?\d[\d.,]*/g, '0').replace(/ +/g, ' ');

/** A block's lines that start with - are replaced by those with + that follow them. Others are added at the end. */
function patched(text: string, patch: string): string {
  return [...patch.matchAll(/^(?:-(.*)\n)?\+(.*)$/gm)].reduce((edited, [, before, after]) => {
    if (before === undefined) return `${edited}${after}\n`;
    expect(edited).toContain(before);
    return edited.replace(before, after);
  }, text);
}

/** The test stands from the start in the folder that the tutorial's `cd` enters. */
function shrunk(args: string[]): string[] {
  if (args[0] === 'init') return ['init', '.'];
  return args.includes('backtest=null') ? [...args, '--set', 'scenarios.years=5'] : args;
}

const fund = new Project();

test('the tutorial works as it is written', async () => {
  rmSync(fund.path('study.yaml'));
  let printed = '';
  for (const { kind, text } of blocksOf('docs/tutorial.md')) {
    if (kind === 'sh') {
      for (const args of commandsIn(text)) printed = await fund.output(...shrunk(args));
    } else if (kind === 'csv') fund.write('data/cash-flows.csv', text);
    else if (kind === 'yaml') fund.study(text.replace('test: 10000', 'test: 1000'));
    else if (kind === 'diff') fund.study(patched(fund.read('study.yaml'), text));
    else if (kind === 'text') expect(layoutOf(printed)).toContain(layoutOf(text));
    else {
      const database = await (await DuckDBInstance.create()).connect();
      const rows = await database.runAndReadAll(text.replace("'results/", `'${fund.folder}/results/`));
      expect(rows.getRowObjectsJson()).toMatchObject([
        { as_of: '2022-06-30', case: 'base' },
        { as_of: '2022-09-30', case: 'base' },
        { as_of: '2022-09-30', case: 'weak-equity' },
      ]);
    }
  }
  expect(existsSync(fund.path('drafts/us-pension/2022-09/report.html'))).toBe(true);
});

test("the quarterly routine works on the tutorial's fund", async () => {
  rmSync(fund.path('results/my-fund/2022-09'), { recursive: true });
  fund.study(fund.read('study.yaml').replace(/^as_of.*/m, ''));
  const printed: Record<string, string> = {};
  for (const args of blocksOf('docs/quarterly-routine.md').flatMap(({ text }) => commandsIn(text))) {
    printed[args[0]] = await fund.output(...args);
  }
  expect(printed.diff).toContain('new rows (2022-07, 2022-08, 2022-09)');
  expect(printed.verify).toContain('recomputing gives the same tables');
  expect(fund.read('results/my-fund/2022-09/report.html')).toContain('What changed');
  expect(existsSync(fund.path('2022-09.xlsx'))).toBe(true);
});

test("the README's commands work on a shrunk US study", async () => {
  const file = 'pipelines/us-pension.yaml';
  const study = parse(shipped(file));
  const scenarios = { ...study.scenarios, train: 100, test: 100, years: 10 };
  const checkout = new Project().write(
    file,
    stringify({ ...study, scenarios, backtest: null, cases: null, report: { html: false } }),
  );
  cpSync(join(ROOT, 'data'), checkout.path('data'), { recursive: true });
  cpSync(fund.path('.keelson-cache'), checkout.path('.keelson-cache'), { recursive: true });
  await checkout.output(...JSON.parse(shipped('package.json')).scripts.start.split(' ').slice(2));
  const printed: Record<string, string> = {};
  for (const args of blocksOf('README.md').flatMap(({ text }) => commandsIn(text))) {
    printed[args[0]] = await checkout.output(...args);
  }
  expect(printed.show).toMatch(/optimal +cvar/);
  for (const command of ['status', 'diff']) expect(printed[command]).toContain('fund.capital: 225 -> 240');
});
