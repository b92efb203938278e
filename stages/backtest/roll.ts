import { trajectoryOf } from '../../finance/backtest/trajectory.js';
import { realisedPensions } from '../../finance/liabilities/roll.js';
import { type Indexation, indexedOn, type Schedule } from '../../finance/liabilities/schedule.js';
import type { History } from '../../finance/markets/history.js';
import { monthOf, stepsPerYear } from '../../schemas/calendar.js';

/** What remains, at the history's end, of the liabilities that the backtest started with. */
export default function roll(
  { from, indexation }: { from: string; indexation: Indexation },
  { history, schedule }: { history: History; schedule: Schedule },
) {
  const trajectory = trajectoryOf(history, monthOf(from), indexedOn(indexation));
  const pensions = realisedPensions(schedule, indexation, trajectory, stepsPerYear(history.frequency));
  return { schedule: pensions.remaining(history.months.filter((month) => month > monthOf(from)).length) };
}
