import type { Deferred } from '../../engine/task.js';
import { blend } from '../../finance/optimizers/blend.js';

/** A sample's outcomes, as [chunk][entry][strategy][scenario]. Read a chunk at a time, they are only held once. */
export type SampleOutcomes = Deferred<Float64Array[]>[][];

/** [strategy][scenario], for a sample of `count` scenarios. */
export async function joinedOutcomes(chunks: SampleOutcomes, count: number): Promise<Float64Array[]> {
  const joined: Float64Array[] = [];
  let filled = 0;
  for (const entries of chunks) {
    const strategies = (await Promise.all(entries.map((read) => read()))).flat();
    for (const [i, outcomes] of strategies.entries()) {
      joined[i] ??= new Float64Array(count);
      joined[i].set(outcomes, filled);
    }
    filled += strategies[0].length;
  }
  return joined;
}

/** The outcome of a blend in each scenario. */
export async function blendedOutcomes(chunks: SampleOutcomes, count: number, weights: number[]): Promise<Float64Array> {
  const unassigned = [...weights];
  const shares = (await Promise.all(chunks[0].map((read) => read()))).map(({ length }) => unassigned.splice(0, length));
  // Most entries have no part in an optimum, and need not be read.
  const held = [...shares.keys()].filter((entry) => shares[entry].some((weight) => weight !== 0));
  const heldWeights = held.flatMap((entry) => shares[entry]);
  const blends = chunks.map((entries) => [
    async () => [blend((await Promise.all(held.map((entry) => entries[entry]()))).flat(), heldWeights)],
  ]);
  return (await joinedOutcomes(blends, count))[0];
}
