import { expect, test } from 'vitest';
import { pairedErrors } from '../../stages/diff/noise.js';

test("the error of a change in the mean is that of the scenarios' differences, however wide the samples", () => {
  let state = 1;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const variances = Array.from({ length: 100 }, () => {
    const outcomes = Float64Array.from({ length: 1000 }, () => 100 * uniform());
    const moved = outcomes.map((outcome) => outcome + uniform());
    const errors = pairedErrors({ outcomes, confidence: 0.9 }, { outcomes: moved, confidence: 0.9 });
    return (errors.get('mean') as number) ** 2;
  });
  // A uniform draw has variance 1/12. The average of these estimates has a relative error of 3%.
  const average = variances.reduce((sum, variance) => sum + variance) / variances.length;
  expect(Math.abs(average * 12 * 1000 - 1)).toBeLessThan(0.1);
});
