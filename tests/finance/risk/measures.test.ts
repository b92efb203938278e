import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cvar } from '../../../finance/risk/cvar.js';
import { entropic } from '../../../finance/risk/entropic.js';
import { expectedShortfall } from '../../../finance/risk/expected-shortfall.js';
import { meanCvar } from '../../../finance/risk/mean-cvar.js';
import { type Assessment, extraSum } from '../../../finance/risk/measure.js';
import { riskMeasure } from '../../../finance/risk/registry.js';
import { meanOf } from '../../../numerics/statistics.js';
import { EVERY_MEASURE, sample } from './samples.js';

const FIVE_LOSSES = Float64Array.of(0, -1, -2, -3, -4);
const outcome = fc.oneof(fc.integer({ min: -300, max: 300 }), fc.constantFrom(-250, 90));
const outcomes = fc.array(outcome, { minLength: 40, maxLength: 40 }).map((list) => Float64Array.from(list));

test('CVaR counts a fraction of the boundary scenario', () => {
  expect(cvar(0.75).assess(FIVE_LOSSES).value).toBeCloseTo(3.8, 14);
});

test('the worst 5% of 100,000 scenarios are 5,000 and not 5,001', () => {
  expect(cvar(0.95).assess(sample(100_000, (i) => -i)).value).toBeCloseTo(97_499.5, 7);
});

test('CVaR is the worst loss when the tail is less than one scenario', () => {
  expect(cvar(0.999).assess(FIVE_LOSSES).value).toBe(4);
});

test('a huge gain just outside the tail costs CVaR no digits', () => {
  expect(cvar(0.5).assess(Float64Array.of(0.1, 3e10)).value).toBe(-0.1);
});

test("CVaR is the least value of Rockafellar and Uryasev's function", () => {
  const property = fc.property(outcomes, fc.integer({ min: 1, max: 999 }), (wealth, permille) => {
    const confidence = permille / 1000;
    const at = (level: number) => meanOf(wealth.map((x) => Math.max(level - x, 0))) / (1 - confidence) - level;
    expect(cvar(confidence).assess(wealth).value).toBeCloseTo(Math.min(...wealth.map(at)), 9);
  });
  fc.assert(property, { seed: 1 });
});

test('mean-CVaR runs from CVaR to the mean loss', () => {
  const values = [0, 0.25, 1].map((weight) => meanCvar(0.75, weight).assess(FIVE_LOSSES).value);
  expect(values).toEqual([3.8, 3.35, 2].map((value) => expect.closeTo(value, 14)));
});

test('expected shortfall averages over all scenarios, those that meet the target included', () => {
  expect(expectedShortfall(-2.5).assess(FIVE_LOSSES).value).toBeCloseTo((0.5 + 1.5) / 5, 14);
  expect(expectedShortfall(-9).assess(FIVE_LOSSES).value).toBe(0);
});

test('entropic risk on a coin toss is the log of a hyperbolic cosine', () => {
  expect(entropic(4).assess(Float64Array.of(7, 13)).value).toBeCloseTo(4 * Math.log(Math.cosh(3 / 4)) - 10, 13);
});

test('entropic risk neither overflows at a small tolerance nor loses its digits at a large one', () => {
  expect(entropic(1).assess(Float64Array.of(-1e6, 3e10)).value).toBeCloseTo(1e6 - Math.LN2, 8);
  expect(entropic(1e15).assess(FIVE_LOSSES).value).toBeCloseTo(2, 12);
});

describe.each(EVERY_MEASURE)('$risk', (settings) => {
  const measure = riskMeasure(settings);
  const cutOn = ({ weights, penalty }: Assessment, wealth: Float64Array) =>
    -weights.even * meanOf(wealth) - extraSum(weights, wealth) - penalty;

  test('its scenario weights attain it on their own sample and never exceed it on another', () => {
    const property = fc.property(outcomes, outcomes, (own, other) => {
      const assessment = measure.assess(own);
      expect(cutOn(assessment, own)).toBeCloseTo(assessment.value, 9);
      expect(cutOn(assessment, other)).toBeLessThanOrEqual(measure.assess(other).value + 1e-9);
    });
    fc.assert(property, { seed: 2 });
  });

  test('its influence averages 0', () => {
    const property = fc.property(outcomes, (wealth) => {
      expect(meanOf(wealth.map(measure.assess(wealth).influence))).toBeCloseTo(0, 9);
    });
    fc.assert(property, { seed: 3 });
  });

  test('a NaN in any scenario makes it NaN', () => {
    for (let spoilt = 0; spoilt < 50; spoilt++) {
      expect(measure.assess(sample(50, (i) => (i === spoilt ? Number.NaN : 10 * i))).value).toBeNaN();
    }
  });
});
