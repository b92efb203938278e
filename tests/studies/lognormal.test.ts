import { beforeAll, expect, it } from 'vitest';
import { Project, type Run } from '../cli/rig.js';
import { edited } from '../finance/data.js';
import { COMPLETE, EXAMPLE } from '../finance/lognormal/fixtures.js';
import { measuresOf, pipeline } from './pipelines.js';

const SCENARIOS = 10_000;
const LOGNORMAL = pipeline('lognormal');
/** Standard normal quantiles. */
const LEVELS = { 0.05: -1.644854, 0.25: -0.67449, 0.5: 0, 0.75: 0.67449, 0.95: 1.644854 };

const complete = edited(EXAMPLE, COMPLETE).map(({ factor, term, value }) => `${factor},${term},${value}\n`);
const project = new Project(
  {
    ...LOGNORMAL,
    scenarios: { ...LOGNORMAL.scenarios, train: SCENARIOS },
    cases: { complete: { 'market.parameters': 'complete.csv' } },
  },
  { 'complete.csv': `factor,term,value\n${complete.join('')}` },
);
let run: Run;
beforeAll(async () => {
  run = await project.run();
});

it.each([
  ['base', 'two-fund-g4', 1.3119739512],
  ['complete', 'floor-rule-g4-k90', 1.1325638993],
])('in the %s case, %s ends with the funding ratios of its closed form', (name, strategy, mean) => {
  const where = { case: name, strategy };
  const theory = measuresOf(project, run, where, 'theory')(strategy);
  expect(theory.mean).toBeCloseTo(mean, 9);
  for (const asset of ['equity', 'bonds'])
    expect(project.value(run, 'allocation', { ...where, asset }, 'weight')).toBeCloseTo(theory[`weight.${asset}`], 9);

  const fan = project.rows(run, 'fans', { ...where, variable: 'funding_ratio', time: 10 });
  for (const [level, z] of Object.entries(LEVELS)) {
    const { value } = fan.find(({ quantile }) => quantile === +level);
    const score = Math.log((value - theory.payoff_floor) / theory.payoff_scale) / (theory.volatility * Math.sqrt(10));
    const error = Math.sqrt((2 * Math.PI * level * (1 - level) * Math.exp(z * z)) / SCENARIOS);
    expect(Math.abs(score - z), `at ${level}`).toBeLessThan(3.5 * error);
  }
  const deficits = measuresOf(project, run, where)(strategy).deficit_probability;
  expect(Math.abs(deficits - theory.deficit_probability)).toBeLessThan(
    3.5 * Math.sqrt((1 / SCENARIOS) * theory.deficit_probability),
  );
});

it('keeps its floor only in the complete market', () => {
  const breaches = (name) => measuresOf(project, run, { case: name })('floor-rule-g4-k90').floor_breach_probability;
  expect(breaches('complete')).toBe(0);
  expect(breaches('base')).toBeGreaterThan(0.05);
});
