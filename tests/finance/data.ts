import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import type { History } from '../../finance/markets/history.js';
import { type Parameter, row } from '../../finance/markets/parameters.js';
import { parseMonth } from '../../schemas/calendar.js';
import { mapValues } from '../../schemas/records.js';

export const BENCHMARKS = '../shared/data/public/benchmarks';
export const hasBenchmarks = existsSync(new URL(`../../${BENCHMARKS}`, import.meta.url));

export const readText = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
export const readRows = (path: string) => parse<Record<string, string>>(readText(path), { columns: true });
export const readParameters = (path: string) =>
  readRows(path).map(({ factor, term, value }) => row(factor, term, Number(value)));

/** Rows with some changed, added or (by null) removed. Keys are "factor term". */
export function edited(rows: Parameter[], changes: Record<string, number | null>): Parameter[] {
  const added = Object.entries(changes).flatMap(([key, value]) => {
    const [factor, term] = key.split(' ');
    return value === null ? [] : row(factor, term, value);
  });
  return [...rows.filter(({ factor, term }) => !(`${factor} ${term}` in changes)), ...added];
}

/** `columns` maps a series to its column. The two rates are in per cent. */
export function historyOf(rows: Record<string, string>[], columns: Record<string, string>): History {
  const series = Object.entries(columns).map(([name, column], i) => [
    name,
    Float64Array.from(rows, (row) => Number(row[column]) / (i < 2 ? 100 : 1)),
  ]);
  return {
    frequency: 'month',
    months: rows.map(({ date }) => parseMonth(date) ?? NaN),
    series: Object.fromEntries(series),
  };
}

const MONTHS = readRows('data/us-monthly.csv');

/** The shipped months, or those that end a quarter. */
export function monthlyHistory(
  columns: Record<string, string>,
  { from = '1953-04', to = '2022-09', quarterly = false },
): History {
  const rows = MONTHS.filter(({ date }) => from <= date && date <= to && (!quarterly || +date.slice(5) % 3 === 0));
  return { ...historyOf(rows, columns), frequency: quarterly ? 'quarter' : 'month' };
}

const QUARTERS = readRows('data/us-quarterly.csv');

/** The shipped quarters, as `history.series` would read them. */
export function quarterlyHistory(series: Record<string, { column: string; unit?: string }>, from: string, to: string) {
  const rows = QUARTERS.filter(({ date }) => from <= date && date <= to);
  const history: History = {
    frequency: 'quarter',
    months: rows.map(({ date }) => parseMonth(date) ?? NaN),
    series: mapValues(series, ({ column, unit }) => Float64Array.from(rows, (row) => +row[column] / (unit ? 100 : 1))),
  };
  return history;
}
