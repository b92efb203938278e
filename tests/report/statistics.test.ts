import { expect, test } from 'vitest';
import { convergenceOf, dominance, gainOver, objectiveOf } from '../../finance/risk/reliability.js';
import { diagnose } from '../../finance/validation/diagnostics.js';
import { chiSquareTail } from '../../numerics/chi-square.js';
import { rulerOf } from '../../stages/report/page/axes.js';
import { amount, compact, percent, withError } from '../../stages/report/page/format.js';

const evenly = (count: number, quantile: (level: number) => number) =>
  Float64Array.from({ length: count }, (_, i) => quantile((i + 0.5) / count));

test('the chi-square tail is 5% at the published critical values', () => {
  for (const [degrees, critical] of [
    [2, 5.991],
    [4, 9.488],
    [12, 21.026],
  ])
    expect(chiSquareTail(critical, degrees)).toBeCloseTo(0.05, 4);
});

test('an alternating series has the statistics of its closed forms', () => {
  const found = Object.fromEntries(
    diagnose(
      Float64Array.from({ length: 60 }, (_, t) => (-1) ** t),
      2,
    ).map(({ measure, value }) => [measure, value]),
  );
  expect(found).toMatchObject({ sd: 1, skewness: 0, excess_kurtosis: -2, jarque_bera: 10 });
  // The autocorrelation at lag k is ±(n - k) / n.
  expect(found.ljung_box).toBeCloseTo((62 / 60) * (59 + 58), 10);
  expect(found).not.toHaveProperty('ljung_box_squares');
});

test('a sure improvement is a gain without error, however noisy the outcomes', () => {
  const rival = evenly(1000, Math.log);
  const gain = gainOver(
    rival,
    rival.map((outcome) => outcome + 3),
    objectiveOf({ risk: 'cvar', confidence: 0.9 }),
  );
  expect(gain.value).toBeCloseTo(3, 10);
  expect(gain.std_error).toBeCloseTo(0, 10);
});

test("a gain in standard deviation over a riskless rival has a uniform sample's error", () => {
  const gain = gainOver(
    evenly(1000, (level) => level),
    new Float64Array(1000),
    objectiveOf({ risk: 'cvar', confidence: 0.9 }, 'sd'),
  );
  expect(gain.value).toBeCloseTo(Math.sqrt(1 / 12), 3);
  expect(gain.std_error).toBeCloseTo(Math.sqrt(1 / 60 / 1000), 4);
});

test('convergence measures the first scenarios, from a tail of ten', () => {
  const found = convergenceOf(
    Float64Array.from({ length: 300 }, (_, i) => -i),
    0.9,
  );
  expect(found.map(({ scenarios }) => scenarios)).toEqual([100, 200, 300]);
  for (const [i, mean] of [94.5, 189.5, 284.5].entries()) expect(found[i].value).toBeCloseTo(mean, 8);
});

test('a tail with no variance is unstable, and an exponential or a flat one is not', () => {
  for (const count of [400, 4000, 20_000]) expect(dominance(evenly(count, Math.log), 0.975, 0)).toBeUndefined();
  expect(dominance(new Float64Array(4000), 0.975, 0)).toBeUndefined();
  expect(
    dominance(
      evenly(20_000, (level) => -(level ** -0.8)),
      0.975,
      0,
    ),
  ).toBeGreaterThan(0.2);
});

test('numbers have separators, a true minus and no negative zero', () => {
  expect([1234567.8, -0.012345, 999.6, 0, null].map(amount)).toEqual(['1,234,568', '−0.0123', '1,000', '0', '']);
  expect([percent(-1e-9), compact(-2.5e6), withError({ value: 4472.3, std_error: 366 })]).toEqual([
    '0.0%',
    '−2.5M',
    '4,472 ± 370',
  ]);
});

test.each([
  [33.36, 0.7, '33.4 ± 0.7'],
  [1546.7, 0.31, '1,546.7 ± 0.3'],
  [38.7, 22.2, '39 ± 22'],
  [6.65e-14, 0.077, '0.000 ± 0.077'],
  [0, 0.5, '0.00 ± 0.50'],
  [0.00102, 5.6e-5, '0.00102 ± 0.00006'],
  [4.57e-7, 3.6e-7, '4.57e−7 ± 3.6e−7'],
])('%d with an error of %d reads %s', (value, std_error, text) => {
  expect(withError({ value, std_error })).toBe(text);
});

test.each([
  [{}, [0.3, 7.2]],
  [{}, [5, 5]],
  [{}, [0, 0]],
  [{ scale: 'log' }, [0.001, 1]],
  [{ scale: 'heavy', typical: 225 }, [-4000, 90_000]],
  [{ scale: 'heavy', typical: 225 }, [4000, 90_000]],
  [{ scale: 'heavy', typical: 225 }, [-9000, -8000]],
  [{ scale: 'heavy', typical: 1 }, [-1e12, 1e20]],
  [{ unit: 'date', tight: true }, [2006.5, 2007]],
] as const)('the axis %j holds %j, with a few distinct labels', (axis, values) => {
  const { scale, labels } = rulerOf(axis, [...values]);
  expect(scale.domain[0]).toBeLessThanOrEqual(values[0]);
  expect(scale.domain[1]).toBeGreaterThanOrEqual(values[1]);
  expect(new Set(labels).size).toBe(labels.length);
  expect(labels.length).toBeGreaterThanOrEqual(3);
  expect(labels.length).toBeLessThanOrEqual(11);
});
