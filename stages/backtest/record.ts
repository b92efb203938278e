import type { Failure } from '../../engine/task.js';
import { performanceOf, withDrawdowns } from '../../finance/backtest/performance.js';
import { type Step, stepsPerYear } from '../../schemas/calendar.js';
import type { RowOf } from '../../schemas/tables.js';
import { note } from '../notes.js';
import type { Entry } from './trade.js';

/** Binds the dates' entries into tables. `warnings` holds each date's notes from its fit. */
export default function record(
  { every, hindsight }: { every: Step; hindsight: string[] },
  { entries, warnings }: { entries: Entry[]; warnings: (RowOf<'notes'>[] | Failure)[] },
) {
  const strategies = entries[0].statements.map(({ strategy }, i) => ({
    strategy,
    rows: withDrawdowns(entries.map((entry) => entry.statements[i])),
  }));
  const summary = strategies.flatMap(({ strategy, rows }) =>
    Object.entries(performanceOf(rows, 1 / stepsPerYear(every))).map(
      ([measure, value]): RowOf<'backtest_summary'> => ({ strategy, measure, value }),
    ),
  );
  const dated = entries.flatMap(({ statements: [{ date }], failure }, i): RowOf<'notes'>[] => {
    const ofFit = warnings[i];
    return [
      ...(Array.isArray(ofFit) ? ofFit.map((row) => ({ ...row, date })) : []),
      ...(failure ? [{ kind: 'failure', date, message: `The previous allocation was kept. ${failure}` }] : []),
    ];
  });
  return {
    rows: entries.flatMap((_, i) => strategies.map(({ rows }) => rows[i])),
    allocations: entries.flatMap((entry) => entry.allocations),
    summary,
    notes: [...hindsight.map((message) => note('hindsight', message)), ...dated],
  };
}
