import { trajectoryOf } from '../../finance/backtest/trajectory.js';
import { realisedPensions } from '../../finance/liabilities/roll.js';
import { type Indexation, indexedOn, type Schedule } from '../../finance/liabilities/schedule.js';
import type { History } from '../../finance/markets/history.js';
import { monthOf, stepsPerYear } from '../../schemas/calendar.js';

/** The claims at each step from the backtest's start to the history's end, and the liabilities that then remain. */
export default function roll(
  { from, indexation }: { from: string; indexation: Indexation },
  { history, schedule }: { history: History; schedule: Schedule },
) {
  const trajectory = trajectoryOf(history, monthOf(from), indexedOn(indexation));
  const pensions = realisedPensions(schedule, indexation, trajectory, stepsPerYear(history.frequency));
  const steps = history.months.filter((month) => month > monthOf(from)).length;
  return {
    claims: Array.from({ length: steps }, (_, i) => pensions.claim(i + 1)),
    schedule: pensions.remaining(steps),
  };
}
