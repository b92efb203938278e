import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import deRisk from '../../pipelines/strategies/de-risking.js';
import { readModule } from '../../stages/study/modules.js';
import { Project, ROOT, type Run, shipped } from '../cli/rig.js';
import { refusal } from '../finance/expectations.js';
import { measuresOf, pipeline } from './pipelines.js';

const OWN = {
  ...pipeline('lognormal'),
  scenarios: { train: 100, years: 4, chunk_size: 70 },
  strategies: [
    { name: 'built-in', type: 'fixed-mix', weights: { equity: 0.25, cash: 0.75 } },
    { type: 'module', module: 'rules/own.js', options: { rest: 'cash' } },
  ],
  report: {},
};

const RULE = `import { defineStrategy } from 'keelson';
import { share } from '../lib/share.js';
console.log('loaded');
export default defineStrategy((_, { rest }) => ({ equity: share, [rest]: 1 - share }));
`;
const FILES = { 'rules/own.js': RULE, 'lib/share.js': 'export const share = 0.25;\n' };

describe("a user's module", () => {
  const project = new Project(OWN, FILES);
  let first: Run;
  beforeAll(async () => {
    first = await project.run();
  });

  it('gives what the built-in strategy with its weights does, and logs to standard error', () => {
    const risk = measuresOf(project, first);
    for (const [measure, value] of Object.entries(risk('built-in'))) expect(risk('own')[measure]).toBeCloseTo(value, 9);
    expect(first.stderr).toContain('loaded');
  });

  it.each([
    ['rules/own.js', RULE.replace('equity: share', 'bonds: share'), { asset: 'bonds' }, 0.25],
    ['lib/share.js', 'export const share = 0.5;', { asset: 'equity' }, 0.5],
  ])('reruns after an edit to %s, and no simulation does', async (path, text, where, weight) => {
    const edited = project.copy().write(path, text);
    const run = await edited.run();
    expect(run.stages.simulate.ran).toBe(0);
    // The allocations, and its own two chunks and their risk.
    expect(run.stages.evaluate.ran).toBe(4);
    expect(edited.value(run, 'allocation', { strategy: 'own', ...where }, 'weight')).toBe(weight);
  });

  it('stays cached when the project moves and its line ends change', async () => {
    expect((await project.copy().write('rules/own.js', RULE.replaceAll('\n', '\r\n')).run()).ran).toBe(0);
  });

  it("runs again from the result's own inputs", async () => {
    const archive = project.copy();
    for (const folder of ['rules', 'lib']) rmSync(archive.path(folder), { recursive: true });
    expect(await archive.output('verify', 'results/lognormal/undated', '--recompute')).toMatch(
      /recomputing gives the same tables/,
    );
  });

  it.each([
    ['throw new Error("no idea")', /threw "no idea" at lib\/share.js:2\./],
    ['return { equity: 0.5 }', /weights sum to 0.5\./],
  ])('is reported with its file, period and scenario if it does `%s`', async (fault, message) => {
    // One scenario has the least wealth at period 2.
    const rows = Array.from({ length: 300 }, (_, i) => {
      const [scenario, period] = [Math.floor(i / 3) + 1, (i % 3) + 1];
      return `${scenario},${period},1,${scenario === 83 && period === 2 ? 0.5 : 1}\n`;
    });
    const { name, strategies } = OWN;
    const failing = new Project(
      { name, strategies, fund: { capital: 100 }, scenarios: { file: 'returns.csv', chunk_size: 70 } },
      {
        'returns.csv': `scenario,period,cash,equity\n${rows.join('')}`,
        'rules/own.js': "export { default } from '../lib/share.js';",
        'lib/share.js': `export default ({ wealth }) => {\n  if (wealth < 60) ${fault};\n  return { equity: 1 };\n};`,
      },
    );
    const error = await failing.refusal('run', 'study.yaml', '--workers', '1');
    expect(error).toContain('rules/own.js, at period 2 of train scenario 83:');
    expect(error).toMatch(message);
  });
});

it.each([
  ["import fs from 'node:fs';", /own.js:1: a strategy may only import "keelson" and its own files/],
  ["\nawait import('./other.js');", /own.js:2: a strategy may only import/],
  ["import './absent.js';", /own.js:1: .*absent.js does not exist/],
  ['export default () => {', /own.js:\d: this is not valid JavaScript/],
])('refuses to read the module %j', (text, message) => {
  expect(() => readModule(new Project().path('own.js'), Buffer.from(text))).toThrow(refusal(message));
});

it.each([
  ['export const rule = () => ({ cash: 1 });', /own.js has no function as its default export/],
  [
    'module.exports = () => ({ cash: 1 });',
    /own.js could not be loaded: .*, at own.js:1. Use `import` and `export default`./,
  ],
])('refuses to load the module %j', async (text, message) => {
  const project = new Project(OWN, { 'rules/own.js': text });
  expect(await project.refusal('run', 'study.yaml', '--workers', '1')).toMatch(message);
});

it("runs the manual's example, which locks in at its target", async () => {
  const [, example] = shipped('docs/strategies.md').match(/```js\n([^`]*)```/);
  const strategies = [1.05, 1.2].map((target, i) => ({
    name: `s${i}`,
    type: 'module',
    module: 'rule.js',
    options: { target },
  }));
  const project = new Project({ ...OWN, strategies }, { 'rule.js': example });
  const run = await project.run('--until', 'evaluate');
  expect(project.rows(run, 'allocation', { asset: 'bonds' }).map(({ weight }) => weight)).toEqual([1, 0.5]);
});

it('de-risks at each trigger, and never takes the risk back', () => {
  const { options } = pipeline('ldi').strategies.at(-1);
  let previous: Record<string, number> | undefined;
  const hedged = [1, 1.06, 0.9, 1.2, 1.06, null].map((fundingRatio) => {
    previous = deRisk({ fundingRatio, previous }, options);
    expect(previous.stocks + previous.bonds + previous.matching).toBeCloseTo(1, 12);
    return previous.matching;
  });
  expect(hedged).toEqual([0.6, 0.75, 0.75, 0.9, 0.9, 0.9]);
});

it("gives TypeScript and JSDoc outside the package a strategy's types", () => {
  const compilerOptions = { module: 'nodenext', strict: true, checkJs: true, noEmit: true, types: [] };
  const project = new Project(OWN, {
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'de-risking.js': shipped('pipelines/strategies/de-risking.js'),
    'typed.ts': `import { defineStrategy, type StrategyState } from 'keelson';
      const funded = (state: StrategyState) => (state.fundingRatio ?? 0) > 1;
      export default defineStrategy<{ hedge: string }>((state, { hedge }) => ({ [funded(state) ? hedge : 'cash']: 1 }));`,
    'mistaken.js': `/** @type {import('keelson').StrategyFunction} */
      export const rule = (state) => ({ cash: state.welth });`,
  });
  mkdirSync(project.path('node_modules'));
  symlinkSync(ROOT, project.path('node_modules/keelson'));
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const { stdout } = spawnSync(process.execPath, [tsc], { cwd: project.folder, encoding: 'utf8' });
  expect(stdout.trim().split('\n')).toEqual([
    expect.stringMatching(/^mistaken.js.*'welth' does not exist.*StrategyState/),
  ]);
});
