import { scheduleOf } from '../../finance/liabilities/schedule.js';

/** A liability that pays nothing, and whose value follows an index from `scale`. */
export default function outstanding({ liabilities }: { liabilities: { scale: number } }, _: object) {
  return { schedule: scheduleOf(1, () => 0, liabilities.scale) };
}
