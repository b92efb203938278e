import { expect, it } from 'vitest';
import { curveOf } from '../../../finance/markets/index.js';
import { findRow } from '../../../finance/markets/parameters.js';
import { expectMean, refusal } from '../expectations.js';
import { simulated, simulatedHistory } from '../models.js';
import { usHistory } from '../regime-switching/fixtures.js';
import { COMPLETE, EXAMPLE, example, lognormal } from './fixtures.js';

it('simulates the drifts and covariances of the worked example, at a constant rate', () => {
  const at = simulated(example(), 40000, 5);
  const drifts = { equity: 0.08, bonds: 0.05, liability: 0.045 };
  for (const [name, drift] of Object.entries(drifts)) expectMean(at(name).map(Math.exp), Math.exp(5 * drift));
  const [bonds, liability] = [at('bonds'), at('liability')];
  const covariance = 0.03 * 0.02 + 0.08 * 0.07;
  expectMean(
    bonds.map((log, i) => Math.exp(log + liability[i])),
    Math.exp(5 * (0.095 + covariance)),
  );
  expect(at('short_rate')[9]).toBeCloseTo(0.03, 8);
  expect(curveOf(example())?.logPrice('nominal', 7)).toEqual({ constant: 0, loadings: { short_rate: -7 } });
});

it('makes the liability of a complete market follow from the traded indices on every path', () => {
  const at = simulated(example(COMPLETE), 100, 5);
  const [equity, bonds] = [at('equity'), at('bonds')];
  const unhedged = at('liability').map((log, i) => log + 0.03125 * equity[i] - 0.875 * bonds[i]);
  expect(Math.max(...unhedged) - Math.min(...unhedged)).toBeLessThan(1e-6);
});

it.each([
  ['month', 1 / 12],
  ['quarter', 1 / 4],
] as const)('recovers known parameters from %ss, with the errors of normal theory', (frequency, step) => {
  const { parameters, value } = lognormal({}, simulatedHistory(example(), 3000, frequency).history);
  const error = (factor: string, term: string) => Number(findRow(parameters, factor, term)?.stdError);
  for (const truth of EXAMPLE.slice(1)) {
    expect(Math.abs(value(truth.factor, truth.term) - truth.value)).toBeLessThan(3.5 * error(truth.factor, truth.term));
  }
  expect(error('equity', 'drift') / (0.2 / Math.sqrt(3000 * step))).toBeCloseTo(1, 1);
  expect(error('equity', 'volatility') / (0.2 / Math.sqrt(6000))).toBeCloseTo(1, 1);
  expect(error('bonds', 'correlation.equity') / ((1 - 0.09 / 0.73) / Math.sqrt(3000))).toBeCloseTo(1, 1);
});

const US = { indices: ['equity'], liability: 'prices' };

it("takes the history's last short rate unless there is a view, and a view as median growth", () => {
  expect(lognormal(US, usHistory()).value('short_rate', 'start')).toBeCloseTo(0.0313, 15);
  expect(lognormal({}, usHistory(), EXAMPLE).value('short_rate', 'start')).toBeCloseTo(0.0313, 15);
  const viewed = lognormal({ ...US, views: { short_rate: 0.02, equity: 0.07 } }, usHistory());
  expect(viewed.value('short_rate', 'start')).toBe(0.02);
  expectMean(simulated(viewed, 4000, 10)('equity'), 10 * Math.log(1.07));
});

it('gives a published table back unchanged', () => {
  const { parameters } = lognormal(US, usHistory());
  expect(lognormal(US, undefined, parameters).parameters).toEqual(parameters.slice(0, -1));
});

it.each([
  ['an unknown factor', { 'bond drift': 0 }, /Did you mean "bonds"/],
  ['a missing drift', { 'bonds drift': null }, /no drift for bonds.*market.views.bonds/],
  ['a missing correlation', { 'bonds correlation.equity': null }, /no correlation.bonds for equity/],
  ['a riskless index', { 'bonds volatility': 0 }, /Make it positive/],
  ['a volatility in per cent', { 'equity volatility': 20 }, /0.035 for 3.5%/],
  ['a diagonal that is not 1', { 'equity correlation.equity': 0.5 }, /Make it 1/],
  ['two indices that move as one', { 'bonds correlation.equity': 1 }, /not positive definite.*equity and bonds/],
  ['correlations that contradict', { 'liability correlation.equity': -0.9 }, /equity, bonds and liability/],
])('refuses parameters with %s', (_, changes, message) => {
  expect(() => example(changes)).toThrow(refusal(message));
});

it('refuses a history that is short or collinear', () => {
  const history = usHistory();
  const series = { ...history.series, prices: history.series.equity.map(Math.sqrt) };
  expect(() => lognormal(US, usHistory({ from: '2022-01' }))).toThrow(refusal(/9 months.*needs 12/));
  expect(() => lognormal(US, { ...history, series })).toThrow(refusal(/equity and prices are collinear/));
});
