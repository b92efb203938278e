import { selectRanks } from '../../numerics/order-statistics.js';

/**
 * The quantile at each of `levels` (0 to 1, in any order), by NumPy's linear rule: level p lies at rank p (N - 1).
 * Reorders `values`. Every quantile is NaN if there are no values, or if any is NaN.
 */
export function quantiles(values: Float64Array, levels: readonly number[]): number[] {
  const stray = levels.find((level) => !(level >= 0 && level <= 1));
  if (stray !== undefined) throw new RangeError(`A quantile's level must be from 0 to 1, not ${stray}.`);
  if (values.length === 0 || hasNaN(values)) return levels.map(() => Number.NaN);

  const positions = levels.map((level) => level * (values.length - 1));
  selectRanks(values, [...positions.map(Math.floor), ...positions.map(Math.ceil)]);
  return positions.map((position) => between(values[Math.floor(position)], values[Math.ceil(position)], position % 1));
}

function between(below: number, above: number, fraction: number): number {
  if (below === above) return below;
  const step = above - below;
  // A funding ratio is infinite once nothing is owed, and a difference of infinities would be NaN.
  if (!Number.isFinite(step)) return (1 - fraction) * below + fraction * above;
  return fraction < 0.5 ? below + fraction * step : above - (1 - fraction) * step;
}

function hasNaN(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) return true;
  return false;
}
