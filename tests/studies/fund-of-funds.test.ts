import { beforeAll, expect, it } from 'vitest';
import { pick, sum } from '../../schemas/records.js';
import { Project, type Run } from '../cli/rig.js';
import { expectWithin, measuresOf, pipeline } from './pipelines.js';

const PAPER = pipeline('fund-of-funds');
const SWEEP = ['confidence-99', 'base', 'confidence-95', 'confidence-90', 'confidence-80'];

const project = new Project({
  ...PAPER,
  scenarios: { ...PAPER.scenarios, train: 5000, test: 5000 },
  cases: pick(PAPER.cases, SWEEP),
});
let run: Run;
beforeAll(async () => {
  run = await project.run();
});

const share = (name, ...assets) =>
  sum(assets.map((asset) => project.value(run, 'allocation', { case: name, strategy: 'optimal', asset }, 'weight')));

it('has 82 years of median claims that are worth 223 at 5%', () => {
  const medians = project.rows(run, 'fans', { case: 'base', variable: 'claim', quantile: 0.5 });
  expect(medians).toHaveLength(82);
  expectWithin(sum(medians.map(({ time, value }) => value / 1.05 ** time)), 223, 0.005);
});

it('blends 76 funds, and beats each by a wide margin out of sample', () => {
  const funds = project.rows(run, 'weights', { case: 'base' }).map(({ strategy }) => strategy);
  const counts = ['fixed-mix', 'target-date', 'cppi'].map(
    (type) => funds.filter((name) => name.startsWith(type)).length,
  );
  expect([funds.length, ...counts]).toEqual([76, 11, 20, 40]);
  const risk = measuresOf(project, run, { sample: 'test' });
  expect(risk('optimal').cvar).toBeLessThan(0.7 * Math.min(...funds.map((name) => risk(name).cvar)));
  expect(risk('bonds').cvar).toBeLessThan(risk('us_equity').cvar);
  expect(risk('us_equity').cvar).toBeLessThan(risk('euro_equity').cvar);
});

it('holds bonds at high confidence, and ever more equity as it falls', () => {
  const equity = SWEEP.map((name) => share(name, 'euro_equity', 'us_equity'));
  expect(equity).toEqual([...equity].sort((a, b) => a - b));
  expect(equity[4]).toBeGreaterThan(0.95);
  for (const name of SWEEP.slice(0, 2)) expect(share(name, 'bonds')).toBeGreaterThan(0.65);
});
