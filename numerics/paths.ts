/** Scenarios in a block: few enough for a model's whole state to stay in the processor's first cache. */
export const LANES = 64;

/** One variable along a run of scenarios. */
export interface Paths {
  scenarios: number;
  /** Values for each scenario. */
  times: number;
  /** [block][time][lane], so that a block loads in one copy. Spare lanes of the last block mean nothing. */
  values: Float32Array | Float64Array;
}

export const blocksIn = (scenarios: number): number => Math.ceil(scenarios / LANES);

export function newPaths(scenarios: number, times: number, precision: 32 | 64 = 32): Paths {
  const length = blocksIn(scenarios) * times * LANES;
  return { scenarios, times, values: precision === 32 ? new Float32Array(length) : new Float64Array(length) };
}

/** A view of one block, as [time][lane]. */
export const blockOf = ({ times, values }: Paths, block: number): Paths['values'] =>
  values.subarray(block * times * LANES, (block + 1) * times * LANES);

export const positionOf = ({ times }: Paths, scenario: number, time: number): number =>
  (Math.floor(scenario / LANES) * times + time) * LANES + (scenario % LANES);

/** The values at one time of the first `limit` scenarios of consecutive chunks, in a new array. */
export function crossSection(chunks: readonly Paths[], time: number, limit = Number.POSITIVE_INFINITY): Float64Array {
  const total = chunks.reduce((sum, chunk) => sum + chunk.scenarios, 0);
  const section = new Float64Array(Math.min(total, limit));
  let filled = 0;
  for (const chunk of chunks) {
    const count = Math.min(chunk.scenarios, section.length - filled);
    for (let first = 0; first < count; first += LANES) {
      const start = positionOf(chunk, first, time);
      const end = start + Math.min(LANES, count - first);
      for (let at = start; at < end; at++) section[filled++] = chunk.values[at];
    }
  }
  return section;
}

/** The first scenario that holds a NaN or an infinity, and when it first does. */
export function firstNonFinite(paths: Paths): { scenario: number; time: number } | undefined {
  const { values } = paths;
  for (let scenario = 0; scenario < paths.scenarios; scenario++) {
    for (let time = 0; time < paths.times; time++) {
      if (!Number.isFinite(values[positionOf(paths, scenario, time)])) return { scenario, time };
    }
  }
  return undefined;
}
