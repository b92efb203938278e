import type { RowOf } from '../../schemas/tables.js';

export interface HistoryChanges {
  /** Dates that only the later history has, and those that only the earlier one has. */
  added: string[];
  removed: string[];
  revised: { series: string; date: string; before: number; after: number }[];
  addedSeries: string[];
  removedSeries: string[];
}

type Rows = readonly RowOf<'history'>[];

export function historyChanges(before: Rows, after: Rows): HistoryChanges {
  const only = (key: 'date' | 'series', rows: Rows, others: Rows) => {
    const known = new Set(others.map((row) => row[key]));
    return [...new Set(rows.map((row) => row[key]))].filter((value) => !known.has(value));
  };
  const earlier = new Map(before.map((row) => [`${row.date} ${row.series}`, row.value]));
  return {
    added: only('date', after, before),
    removed: only('date', before, after),
    revised: after.flatMap(({ series, date, value }) => {
      const old = earlier.get(`${date} ${series}`) ?? value;
      return old === value ? [] : [{ series, date, before: old, after: value }];
    }),
    addedSeries: only('series', after, before),
    removedSeries: only('series', before, after),
  };
}

/** Such as "new rows (2022-10, 2022-11, 2022-12)" and "equity revised (2015-03)". */
export function describeHistoryChanges(changes: HistoryChanges): string[] {
  const { added, removed, revised } = changes;
  const months = (dates: string[]) => {
    const all = dates.map((date) => date.slice(0, 7));
    return all.length <= 4 ? all.join(', ') : `${all.length} dates from ${all[0]} to ${all.at(-1)}`;
  };
  const revisedIn = (name: string) => revised.filter(({ series }) => series === name).map(({ date }) => date);
  return [
    ...(added.length > 0 ? [`new rows (${months(added)})`] : []),
    ...(removed.length > 0 ? [`rows dropped (${months(removed)})`] : []),
    ...[...new Set(revised.map(({ series }) => series))].map((name) => `${name} revised (${months(revisedIn(name))})`),
    ...changes.addedSeries.map((name) => `new series ${name}`),
    ...changes.removedSeries.map((name) => `series ${name} dropped`),
  ];
}
