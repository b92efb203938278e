import { performanceOf, withDrawdowns } from '../../finance/backtest/performance.js';
import { type Step, stepsPerYear } from '../../schemas/calendar.js';
import type { RowOf } from '../../schemas/tables.js';
import type { Page } from './trade.js';

/** Binds the dates' pages into tables. `warnings` holds each date's notes from its fit. */
export default function record(
  { every, hindsight }: { every: Step; hindsight: string[] },
  { pages, warnings }: { pages: Page[]; warnings: (RowOf<'notes'>[] | { failure: string })[] },
) {
  const strategies = pages[0].statements.map(({ strategy }, i) => ({
    strategy,
    rows: withDrawdowns(pages.map((page) => page.statements[i])),
  }));
  const summary = strategies.flatMap(({ strategy, rows }) =>
    Object.entries(performanceOf(rows, 1 / stepsPerYear(every))).map(
      ([measure, value]): RowOf<'backtest_summary'> => ({ strategy, measure, value }),
    ),
  );
  const dated = pages.flatMap(({ statements: [{ date }], failure }, i): RowOf<'notes'>[] => {
    const ofFit = warnings[i];
    return [
      ...(Array.isArray(ofFit) ? ofFit.map((note) => ({ ...note, date })) : []),
      ...(failure ? [{ kind: 'failure', date, message: `The previous allocation was kept. ${failure}` }] : []),
    ];
  });
  return {
    rows: pages.flatMap((_, i) => strategies.map(({ rows }) => rows[i])),
    allocations: pages.flatMap((page) => page.allocations),
    summary,
    notes: [...hindsight.map((message): RowOf<'notes'> => ({ kind: 'hindsight', date: null, message })), ...dated],
  };
}
