import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quantiles } from '../../../finance/risk/quantiles.js';

test('quantiles interpolate as NumPy does, in the order asked for', () => {
  expect(quantiles(Float64Array.of(10, 7, 4, 3, 2, 1), [0.5, 0, 1, 0.25, 0.9])).toEqual([3.5, 1, 10, 2.25, 8.5]);
});

test('quantiles agree with interpolation in the sorted sample', () => {
  const values = fc.array(fc.integer({ min: -500, max: 500 }), { minLength: 1, maxLength: 1000, size: 'max' });
  const levels = fc.array(fc.nat(1000).map((permille) => permille / 1000));
  const property = fc.property(values, levels, (list, asked) => {
    const sorted = list.toSorted((a, b) => a - b);
    const expected = asked.map((level) => {
      const position = level * (list.length - 1);
      const below = sorted[Math.floor(position)];
      return expect.closeTo(below + (position % 1) * (sorted[Math.ceil(position)] - below), 9);
    });
    expect(quantiles(Float64Array.from(list), asked)).toEqual(expected);
  });
  fc.assert(property, { seed: 1 });
});

test('one NaN, or no values, makes every quantile NaN', () => {
  expect(quantiles(Float64Array.of(1, Number.NaN, 3), [0, 1])).toEqual([Number.NaN, Number.NaN]);
  expect(quantiles(new Float64Array(), [0.5])).toEqual([Number.NaN]);
});

test('infinite values spoil only the quantiles that reach them', () => {
  const values = Float64Array.of(Infinity, 1, 2, Infinity, -Infinity);
  expect(quantiles(values, [0.1, 0.25, 0.5, 0.7, 0.9])).toEqual([-Infinity, 1, 2, Infinity, Infinity]);
});

test('a level given in per cent is refused', () => {
  expect(() => quantiles(Float64Array.of(1), [95])).toThrow('from 0 to 1');
});
