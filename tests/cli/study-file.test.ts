import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { InputError } from '../../errors.js';
import { loadStudy, type Selection } from '../../stages/study/load.js';
import { Project, STUDY } from './rig.js';

const project = new Project();
const TEXT = stringify(STUDY);

const load = (text: string | Uint8Array, selection?: Selection) =>
  loadStudy(project.write('study.yaml', text).path('study.yaml'), selection);

function refusal(text: string | Uint8Array, selection?: Selection): string {
  try {
    load(text, selection);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  return 'accepted';
}

test.each([
  ['broken YAML', 'name: x\nfund: { capital: 1\nmixes: {}\n', /study\.yaml:3:1: this is not valid YAML/],
  ['a repeated key', `${TEXT}name: again\n`, /study\.yaml:\d+:1: .*keys must be unique/],
  ['a missing month', `${TEXT}backtest: { every: year }\n`, /backtest\.from: this key is missing/],
  ['an empty file', '', /is not a study/],
  ['a misspelt choice', TEXT.replace('fixed-mix', 'fixedmix'), /:\d+:5: strategies\.0\.type: .*mean "fixed-mix"/],
  ['text for a number', TEXT.replace('capital: 100', 'capital: 1,000'), /fund\.capital: expected a number/],
  ['a forgotten per cent sign', TEXT.replace('equity: 0.07', 'equity: 7'), /views\.equity: .*0\.035 or 3\.5%/],
  ['an unknown asset', TEXT.replace('bonds: 0.8', 'bond: 0.8'), /mixes\.safe\.bond: .*Did you mean "bonds"/],
  [
    'a misspelt key in a case',
    `${TEXT}cases:\n  bolder: { optimize.confidense: 0.8 }\n`,
    /:\d+:13: in case bolder, .*Did you mean "confidence"/,
  ],
  [
    'a misspelt removal in a case',
    `${TEXT}cases:\n  no-claims: { liabilites: null }\n`,
    /:\d+:16: in case no-claims, .*Did you mean "liabilities"/,
  ],
])('%s is refused at its place', (_, text, message) => {
  expect(refusal(text)).toMatch(message);
});

test.each([
  ['fund.capital', /expected key=value/],
  ['fund.capital=', /the value is missing/],
  ['fund.capital=[1', /not valid YAML/],
  ['optimize.confidence=95', /^--set optimize\.confidence=95: .*below 100%/],
  ['optimise.confidence=0.9', /Did you mean "optimize"/],
  ['capital=240', /belongs in a section\. Did you mean fund\.capital or backtest\.capital\?/],
  ['optimize.confidense=null', /Did you mean "confidence"/],
  ['strategies.7.cap=1', /no place in a list of 2/],
])('--set %s is refused', (assignment, message) => {
  expect(refusal(TEXT, { set: [assignment] })).toMatch(message);
});

test('--set takes YAML values and places in lists, and null restores a default', () => {
  const set = ['strategies.1.multiplier=[1, 3]', 'optimize.confidence=null', 'backtest.capital=null', 'fund.capital=5'];
  const { study } = load(TEXT, { set }).base;
  expect(study).toMatchObject({ optimize: { confidence: 0.975 }, fund: { capital: 5 } });
  expect(study.strategies[1]).toMatchObject({ multiplier: [1, 3] });
  expect(study.backtest).toBeUndefined();
});

test('--set backtest=null also removes the backtests that cases ask for', () => {
  const cases = { yearly: { 'backtest.every': 'year', 'fund.capital': 5 } };
  const text = stringify({ ...STUDY, backtest: { from: '2006-06' }, cases });
  expect(load(text).cases[1].study.backtest).toMatchObject({ from: '2006-06', every: 'year' });
  const { study } = load(text, { set: ['backtest=null'] }).cases[1];
  expect([study.backtest, study.fund.capital]).toEqual([undefined, 5]);
});

test('a fault in the liabilities is not repeated for the backtest that inherits it', () => {
  const liabilities = { ...STUDY.liabilities, valuation: { rate: 'bond_yeild' } };
  const backtest = { from: '2006-06', liabilities: { members: 'members.csv' } };
  expect(refusal(stringify({ ...STUDY, liabilities, backtest })).match(/Did you mean/g)).toHaveLength(1);
});

test('an unknown case is refused with the nearest', () => {
  expect(refusal(`${TEXT}cases: { bolder: {} }`, { cases: ['boulder'] })).toContain('Did you mean "bolder"?');
});

test.each([
  ['JSON', JSON.stringify(STUDY)],
  ['carriage returns', TEXT.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['a code page in a comment', Buffer.from(`# Société\n${TEXT}`, 'latin1')],
])('a study saved with %s is the same study', (_, text) => {
  expect(load(text).base.study).toEqual(load(TEXT).base.study);
});
