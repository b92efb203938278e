import { expect, it } from 'vitest';
import { normalProbability, normalQuantile } from '../../numerics/normal.js';

it.each([
  [0, 0.5],
  [1, 0.8413447460685429],
  [-2.5, 0.006209665325776132],
  [-3, 0.0013498980316300933],
  [-10, 7.619853024160527e-24],
])('gives the normal probability below %d, and its inverse', (x, probability) => {
  expect(normalProbability(x) / probability).toBeCloseTo(1, 12);
  expect(normalQuantile(probability)).toBeCloseTo(x, 12);
});

it('has infinite quantiles at 0 and 1', () => {
  expect([0, 1].map(normalQuantile)).toEqual([-Infinity, Infinity]);
});
