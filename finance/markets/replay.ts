import { fill } from '../../numerics/kernels.js';
import { newRow } from '../../numerics/rows.js';
import type { MarketState } from './market.js';

/** Each factor's value at consecutive times, as a market gives it: a rate as a decimal, an index as a log. */
export type Trajectory = Record<string, readonly number[]>;

/** A market that follows known values, so that history and stresses are priced by the same code as scenarios. */
export function replay(trajectory: Trajectory, stepsPerYear: number): MarketState & { moveTo(time: number): void } {
  const rows = Object.fromEntries(Object.keys(trajectory).map((name) => [name, newRow()]));
  const moveTo = (time: number) => {
    for (const [name, values] of Object.entries(trajectory)) fill(rows[name], values[time]);
  };
  moveTo(0);
  return { stepsPerYear, factor: (name) => rows[name], moveTo };
}
