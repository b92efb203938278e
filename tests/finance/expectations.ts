import { expect } from 'vitest';
import type { Parameter } from '../../finance/markets/parameters.js';

export const mean = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Within four standard errors. */
export function expectMean(values: Float64Array, expected: number) {
  const centre = mean(values);
  const error = Math.sqrt(mean(values.map((value) => (value - centre) ** 2)) / values.length);
  expect(Math.abs(centre - expected)).toBeLessThan(4 * error);
}

export const refusal = (message: RegExp) =>
  expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) });

export function expectNear(found: ArrayLike<number>, wanted: ArrayLike<number>, tolerance: number) {
  expect(found.length).toBe(wanted.length);
  for (let i = 0; i < wanted.length; i++) {
    expect(Math.abs(found[i] - wanted[i]), `${found[i]} for ${wanted[i]}, at ${i}`).toBeLessThanOrEqual(tolerance);
  }
}

/** Each of the true rows is estimated to within four of its standard errors. */
export function expectRecovered(estimates: Parameter[], truth: Parameter[]) {
  for (const { factor, term, value } of truth) {
    const found = estimates.find((row) => row.factor === factor && row.term === term);
    expect(Math.abs((found?.value ?? NaN) - value), `${factor} ${term}`).toBeLessThan(4 * (found?.stdError ?? NaN));
  }
}
