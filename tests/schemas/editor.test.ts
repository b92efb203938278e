import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { MEANINGS } from '../../schemas/meanings/index.js';
import { describedSchema, sectionsIn } from '../../scripts/study-schema.js';
import { reference } from '../../scripts/write-reference.js';
import { override, withoutNulls } from '../../stages/study/overrides.js';
import { validate } from '../../stages/study/validate.js';
import { ROOT, shipped } from '../cli/rig.js';
import { meets } from './draft-7.js';

const SCHEMA = JSON.parse(shipped('dist/study.schema.json'));
const US = parse(shipped('pipelines/us-pension.yaml'));

const FILES = ['pipelines', 'tests/cases'].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => join(folder, file)),
);

const changed = (study, overrides) =>
  Object.entries(overrides).reduce((settings, [key, value]) => override(settings, key, value, Error), study);

it.each(FILES)('accepts %s, and each of its cases written out', (file) => {
  const study = parse(shipped(file));
  for (const [name, overrides] of Object.entries({ base: {}, ...study.cases }))
    expect(meets(SCHEMA, changed(study, overrides)), name).toBe(true);
});

const verdicts = (overrides) => {
  const study = changed(US, overrides);
  return { editor: meets(SCHEMA, study), keelson: !Array.isArray(validate(withoutNulls(study))) };
};

it.each([
  { 'backtest.liabilities': { valuation: { rate: '5%' } } },
  { 'liabilities.indexation': { prices: '60%', none: 0.4 } },
  { 'history.missing': 'n/a' },
  { liabilities: { cash_flows: { file: 'flows.csv', ignore: 'Total' } }, backtest: null },
  { 'history.missing': [0, 'tbc'] },
  { 'history.series.wages': { ratio: ['wage', { sum: ['cpi', 10], times: '50%' }] } },
  { 'liabilities.mortality': { male: 'm.xml', female: { file: 'f.xlsx', sheet: 2 } } },
  { 'optimize.risk': null, 'scenarios.seed': null, backtest: null },
  { as_of: '2022Q3', name: 'Prévoyance 2' },
])('accepts %j, as Keelson does', (overrides) => {
  expect(verdicts(overrides)).toEqual({ editor: true, keelson: true });
});

it.each([
  { optimise: {} },
  { name: null },
  { name: 'a/b' },
  { as_of: 'September 2022' },
  { 'market.model': 'garch' },
  { 'market.view': {} },
  { 'market.views.equity': 7 },
  { 'history.series.wages': { sum: ['wage', { colum: 'cpi' }] } },
  { 'assets.bonds.duration': null },
  { 'liabilities.indexation': { accrued: 1, in_payment: { prices: 1 } } },
  { 'fund.capital': '225m' },
  { 'scenarios.step': 'yearly' },
  { 'scenarios.train': 0.5 },
  { 'strategies.0.risky_share': [20, 40] },
  { 'strategies.1.floor': '80%' },
  { 'optimize.confidence': 97.5 },
  { 'optimize.risk': 'entropic' },
  { 'optimize.bounds': { equity: [0.6] } },
  { 'backtest.liabilities.member': 'old.csv' },
])('rejects %j, as Keelson does', (overrides) => {
  expect(verdicts(overrides)).toEqual({ editor: false, keelson: false });
});

it('rejects a case that overrides no section of a study', () => {
  expect(meets(SCHEMA, { ...US, cases: { bolder: { 'optimise.confidence': '90%' } } })).toBe(false);
});

it('asks no key to be text, since an editor reads a maturity such as 10 as a number', () => {
  expect(JSON.stringify(SCHEMA)).not.toMatch(/"propertyNames":\{[^{}]*"type"/);
});

it('explains every key, from schemas/meanings/', () => {
  const unexplained: string[] = [];
  JSON.stringify(SCHEMA, (keyword, value) => {
    if (keyword === 'properties') unexplained.push(...Object.keys(value).filter((key) => !value[key].description));
    return value;
  });
  expect(unexplained).toEqual([]);
});

it('keeps no meaning for a key that does not exist', () => {
  const keys = [...sectionsIn(describedSchema())].flatMap(({ path, variant, properties }) =>
    Object.keys(properties).flatMap((key) => [`${path}: ${key}`, `${path} ${variant[0]}: ${key}`]),
  );
  const explained = Object.entries(MEANINGS).flatMap(([path, own]) => Object.keys(own).map((key) => `${path}: ${key}`));
  expect(explained.filter((key) => !keys.includes(key))).toEqual([]);
});

it('has the study reference that `npm run docs` writes', () => {
  expect(shipped('docs/study-reference.md')).toBe(reference());
});
