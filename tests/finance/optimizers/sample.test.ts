import { expect, test } from 'vitest';
import { eachOutcome } from '../../../stages/evaluate/sample.js';

test('a sample too large for one batch gives each strategy whole, and in order', async () => {
  const half = 1_500_000;
  const chunkOf = (offset: number) => [0, 1, 2, 3, 4].map((j) => new Float64Array(half).fill(10 * j + offset));
  const chunks = [chunkOf(1), chunkOf(2)].map((strategies) => [async () => strategies]);
  const [seen, arrays] = [[], new Set()];
  for await (const outcomes of eachOutcome(chunks, 2 * half, 5)) {
    seen.push([outcomes[0], outcomes[half - 1], outcomes[half], outcomes.at(-1)]);
    arrays.add(outcomes);
  }
  expect(seen).toEqual([0, 10, 20, 30, 40].map((base) => [base + 1, base + 1, base + 2, base + 2]));
  expect(arrays.size).toBe(3);
});
