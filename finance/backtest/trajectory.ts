import type { Month } from '../../schemas/calendar.js';
import { mapValues } from '../../schemas/records.js';
import type { History } from '../markets/history.js';
import type { Trajectory } from '../markets/replay.js';

/** The history from `start` on, as a market would give it. Every series but the `indices` is a rate. */
export function trajectoryOf(history: History, start: Month, indices: readonly string[]): Trajectory {
  const first = history.months.indexOf(start);
  return mapValues(history.series, (values, name) =>
    Array.from(values.subarray(first), (value) => (indices.includes(name) ? Math.log(value / values[first]) : value)),
  );
}
