import type { Deferred } from '../../engine/task.js';
import { blend } from '../../finance/optimizers/blend.js';

/** A sample's outcomes, as [chunk][entry][strategy][scenario]. Read a chunk at a time, they are only held once. */
export type SampleOutcomes = Deferred<Float64Array[]>[][];

/** Outcomes that `eachOutcome` holds at once: 64 MB. */
const BATCH = 8e6;

/** [strategy][scenario], for a sample of `count` scenarios. */
export const joinedOutcomes = (chunks: SampleOutcomes, count: number): Promise<Float64Array[]> =>
  joinInto([], chunks, count, 0, Number.POSITIVE_INFINITY);

/** Each strategy's outcomes in turn, valid until the next. A large sample is read again for each batch of strategies. */
export async function* eachOutcome(chunks: SampleOutcomes, count: number, strategies: number) {
  const size = Math.ceil(BATCH / count);
  const batch: Float64Array[] = [];
  for (let first = 0; first < strategies; first += size) {
    await joinInto(batch, chunks, count, first, first + size);
    yield* batch.slice(0, strategies - first);
  }
}

async function joinInto(joined: Float64Array[], chunks: SampleOutcomes, count: number, from: number, to: number) {
  let filled = 0;
  for (const entries of chunks) {
    const strategies = (await Promise.all(entries.map((read) => read()))).flat();
    for (const [i, outcomes] of strategies.slice(from, to).entries()) {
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
