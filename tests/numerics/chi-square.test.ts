import jStat from 'jstat';
import { expect, test } from 'vitest';
import { chiSquareTail } from '../../numerics/chi-square.js';

test.each([1, 2, 3, 4, 7, 12])("the tail with %d degrees of freedom is jStat's", (degrees) => {
  for (const value of [0.01, 1, 3.84, 10, 30]) {
    expect(chiSquareTail(value, degrees)).toBeCloseTo(1 - jStat.chisquare.cdf(value, degrees), 8);
  }
});
