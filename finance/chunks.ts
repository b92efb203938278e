import { InputError } from '../errors.js';
import { crossSection, firstNonFinite, LANES, newPaths, type Paths, positionOf } from '../numerics/paths.js';
import type { Sample } from '../schemas/scenarios.js';

export { crossSection, type Paths };

/** Consecutive scenarios of a sample, counted from 0. */
export interface Chunk {
  sample: Sample;
  first: number;
  scenarios: number;
}

export function chunksOf(sample: Sample, scenarios: number, size: number): Chunk[] {
  return Array.from({ length: Math.ceil(scenarios / size) }, (_, i) => ({
    sample,
    first: i * size,
    scenarios: Math.min(size, scenarios - i * size),
  }));
}

/** Paths of known values, at full precision. */
export function pathsOf(scenarios: number, times: number, valueAt: (scenario: number, time: number) => number): Paths {
  const paths = newPaths(scenarios, times, 64);
  for (let lane = 0; lane < Math.ceil(scenarios / LANES) * LANES; lane++) {
    for (let time = 0; time < times; time++) {
      paths.values[positionOf(paths, lane, time)] = valueAt(Math.min(lane, scenarios - 1), time);
    }
  }
  return paths;
}

/** `firstPeriod` is the period of each path's first value. */
export function requireFinite(paths: Paths, what: string, chunk: Chunk, firstPeriod: number): void {
  const fault = firstNonFinite(paths);
  if (!fault) return;
  throw new InputError(
    `The simulation gave NaN or infinity for ${what} in ${chunk.sample} scenario ${chunk.first + fault.scenario + 1}, ` +
      `period ${firstPeriod + fault.time}. The market's variances or drifts are too large for this horizon: ` +
      'check its parameters (`--until estimate` publishes them), or shorten scenarios.years.',
  );
}

/** One strategy's outcomes over a whole sample, from [chunk][strategy][scenario]. */
export function joined(chunks: readonly Float64Array[][], strategy: number): Float64Array {
  const whole = new Float64Array(chunks.reduce((count, chunk) => count + chunk[strategy].length, 0));
  let filled = 0;
  for (const chunk of chunks) {
    whole.set(chunk[strategy], filled);
    filled += chunk[strategy].length;
  }
  return whole;
}

/** The last `times` values of each scenario in turn. */
export function byScenario(paths: Paths, times: number): Float64Array {
  const long = new Float64Array(paths.scenarios * times);
  for (let scenario = 0; scenario < paths.scenarios; scenario++) {
    const first = positionOf(paths, scenario, paths.times - times);
    for (let time = 0; time < times; time++) long[scenario * times + time] = paths.values[first + time * LANES];
  }
  return long;
}
