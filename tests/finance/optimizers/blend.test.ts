import { expect, test } from 'vitest';
import { blend } from '../../../finance/optimizers/blend.js';

const funds = [Float64Array.of(4, 8), Float64Array.of(-4, 16)];

test('a blend is the weighted sum in each scenario, short positions included', () => {
  expect(blend(funds, [1.25, -0.25])).toEqual(Float64Array.of(6, 6));
});

test('a NaN reaches the blend only from a fund that it holds', () => {
  const withNaN = [funds[0], Float64Array.of(Number.NaN, 0)];
  expect(blend(withNaN, [0.5, 0.5])).toEqual(Float64Array.of(Number.NaN, 4));
  expect(blend(withNaN, [1, 0])).toEqual(funds[0]);
});

test('funds and weights of different shapes are refused', () => {
  expect(() => blend(funds, [1])).toThrow('2 funds with 1 weights');
  expect(() => blend([funds[0], Float64Array.of(1)], [0.5, 0.5])).toThrow('different numbers of scenarios');
});

test('any number of funds gives the bits of the plain sum, whatever the array held before', () => {
  for (let count = 1; count <= 11; count++) {
    const many = Array.from({ length: count }, (_, j) => Float64Array.of(Math.sin(j + 1), 1e9 / (j + 3)));
    const weights = many.map((_, j) => (j === 2 ? 0 : 1 / (j + 7)));
    const plain = [0, 1].map((i) => many.reduce((sum, fund, j) => sum + weights[j] * fund[i], 0));
    expect([...blend(many, weights, Float64Array.of(5, 5))]).toEqual(plain);
  }
});
