import { drawNormals, type Row, seedStreams } from '../../numerics/kernels.js';
import { LANES } from '../../numerics/paths.js';
import { lanesOf, newRow, withRows } from '../../numerics/rows.js';

export const LANE_NUMBERS = [...Array(LANES).keys()];

export function rowOf(values: ArrayLike<number>): Row {
  const count = Math.ceil(values.length / LANES);
  const row = newRow(count);
  lanesOf(row, count).set(values);
  return row;
}

export const valuesOf = (row: Row, count = 1): number[] => Array.from(lanesOf(row, count));

/** The first `count` normal draws of a block of streams, as [draw][lane]. */
export function normalsOf(count: number, { seed = 1, family = 0, first = 0 } = {}): Float64Array {
  return withRows(() => {
    const [state, out] = [newRow(4), newRow(count)];
    seedStreams(state, seed, family, first);
    drawNormals(out, state, count);
    return lanesOf(out, count).slice();
  });
}
