import fc from 'fast-check';
import { expect, test } from 'vitest';
import { orderStatistic, selectRanks } from '../../numerics/order-statistics.js';

function expectSelected(values: Float64Array, ranks: number[]): void {
  const sorted = values.toSorted();
  selectRanks(values, ranks);
  for (const rank of ranks) {
    expect(values[rank]).toBe(sorted[rank]);
    expect(values.every((value, i) => (i < rank ? value <= sorted[rank] : value >= sorted[rank]))).toBe(true);
  }
  expect(values.sort().every((value, i) => value === sorted[i])).toBe(true);
}

test('selection puts at each rank what a sort would, and loses no value', () => {
  const value = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer(), fc.constantFrom(-Infinity, Infinity));
  const values = fc.array(value, { minLength: 1, maxLength: 1500, size: 'max' });
  const property = fc.property(values, fc.array(fc.nat()), (list, picks) => {
    const ranks = picks.map((pick) => pick % list.length);
    expectSelected(Float64Array.from(list), ranks);
  });
  fc.assert(property, { seed: 1 });
});

test.each<[string, (i: number) => number]>([
  ['ascending', (i) => i],
  ['descending', (i) => -i],
  ['constant', () => 7],
  ['two-valued', (i) => i % 2],
  ['organ-pipe', (i) => Math.abs(i - 20_000)],
  ['in step with the sample', (i) => i % 200],
])('selection copes with a long input that is %s', (_, value) => {
  const values = new Float64Array(40_000).map((_zero, i) => value(i));
  expectSelected(values, [0, 1, 999, 20_000, 39_000, 39_999]);
});

test('selection comes to an end among NaNs', () => {
  expect(orderStatistic(new Float64Array(1000).fill(Number.NaN), 500)).toBeNaN();
});
