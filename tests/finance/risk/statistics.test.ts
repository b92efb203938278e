import { expect, test } from 'vitest';
import { InputError } from '../../../errors.js';
import { riskStatistics } from '../../../finance/risk/statistics.js';
import { meanOf } from '../../../numerics/statistics.js';
import type { RiskSettings } from '../../../schemas/optimize.js';
import { EVERY_MEASURE, normalDraws, sample } from './samples.js';

const CVAR: RiskSettings = { risk: 'cvar', confidence: 0.75 };

function table(outcomes: Float64Array, settings: RiskSettings = CVAR, noise = 0) {
  return Object.fromEntries(riskStatistics(outcomes, settings, noise).map((row) => [row.measure, row]));
}

test('five outcomes give the figures that their definitions do', () => {
  const rows = riskStatistics(Float64Array.of(-2, 0, -4, -1, -3), CVAR, 0);
  expect(rows.map((row) => [row.measure, row.value])).toEqual([
    ['cvar', expect.closeTo(3.8, 14)],
    ['var', 3],
    ['mean', -2],
    ['median', -2],
    ['sd', Math.sqrt(2.5)],
    ['deficit_probability', 0.8],
    ['conditional_shortfall', 2.5],
    ['objective', expect.closeTo(3.8, 14)],
  ]);
});

test("a large normal sample is within four standard errors of the normal's closed forms", () => {
  const rows = table(sample(200_000, normalDraws(1)), { risk: 'entropic', confidence: 0.975, risk_tolerance: 2 });
  const exact = {
    cvar: 2.337803,
    var: 1.959964,
    mean: 0,
    median: 0,
    sd: 1,
    deficit_probability: 0.5,
    conditional_shortfall: Math.sqrt(2 / Math.PI),
    objective: 1 / (2 * 2),
  };
  for (const [measure, value] of Object.entries(exact)) {
    expect(Math.abs(rows[measure].value - value), measure).toBeLessThan(4 * (rows[measure].stdError ?? 0));
  }
});

test.each(EVERY_MEASURE)('standard errors match the spread over repeated skewed samples, with $risk', (settings) => {
  const normal = normalDraws(2);
  const draw = () => 200 * Math.exp(0.35 * normal()) - 140;
  const repeats = Array.from({ length: 600 }, () => riskStatistics(sample(1500, draw), settings, 0));
  repeats[0].forEach(({ measure }, row) => {
    const values = Float64Array.from(repeats, (rows) => rows[row].value);
    const centre = meanOf(values);
    const spread = Math.sqrt(meanOf(values.map((value) => (value - centre) ** 2)));
    const reported = meanOf(Float64Array.from(repeats, (rows) => rows[row].stdError ?? Number.NaN));
    // The spread of 600 repeats is itself uncertain by 2.9%, and this allows three and a half times that.
    expect(Math.abs(reported / spread - 1), measure).toBeLessThan(0.1);
  });
});

test('rounding noise is not a deficit', () => {
  const rows = table(Float64Array.of(-1e-12, -1e-9, 0, -6), CVAR, 1e-9);
  expect(rows.deficit_probability.value).toBe(0.25);
  expect(rows.conditional_shortfall).toMatchObject({ value: 6, stdError: null });
});

test('a sure outcome has no spread, no error and no shortfall', () => {
  const rows = table(new Float64Array(100).fill(8));
  expect(rows.sd).toMatchObject({ value: 0, stdError: 0 });
  expect(rows.var).toMatchObject({ value: -8, stdError: 0 });
  expect(rows.conditional_shortfall).toMatchObject({ value: 0, stdError: null });
});

test('a sample too small for a standard error gives none', () => {
  expect(riskStatistics(Float64Array.of(-5), CVAR, 0).map((row) => row.stdError)).toEqual(new Array(8).fill(null));
  const thinTail = table(sample(100, normalDraws(3)), { risk: 'cvar', confidence: 0.995 });
  expect([thinTail.cvar.stdError, thinTail.var.stdError]).toEqual([null, null]);
});

test('the outcomes are left in their order', () => {
  const outcomes = sample(1000, normalDraws(4));
  riskStatistics(outcomes, CVAR, 0);
  expect(outcomes).toEqual(sample(1000, normalDraws(4)));
});

test.each([Number.NaN, Infinity])('an outcome of %d is an error that names its scenario', (fault) => {
  const attempt = () => riskStatistics(Float64Array.of(1, fault, 3), CVAR, 0);
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(`${fault} in scenario 2`);
});
