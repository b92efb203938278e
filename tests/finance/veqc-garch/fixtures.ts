import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import type { History } from '../../../finance/markets/history.js';
import type { Calibration, Parameter } from '../../../finance/markets/parameters.js';
import type { Settings } from '../../../finance/markets/veqc-garch/settings.js';
import { parseMonth } from '../../../schemas/calendar.js';

export const readText = (path: string) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const readRows = (path: string) => parse<Record<string, string>>(readText(path), { columns: true });

export const settingsWith = (changes: Partial<Settings> = {}): Settings => ({
  model: 'veqc-garch',
  short_rate: 'short_rate',
  bond_yield: 'bond_yield',
  indices: [],
  views: {},
  fixed: {},
  adjust: {},
  exclude: [],
  significance: 0.05,
  max_half_life: 10,
  max_persistence: 0.995,
  ...changes,
});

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

export function referenceHistory(): History {
  const names = ['short_rate', 'bond_yield', 'equity', 'wages', 'prices'];
  const columns = Object.fromEntries(names.map((name) => [name, name]));
  return historyOf(readRows('tests/cases/veqc-estimate/history.csv'), columns);
}

const US_ROWS = readRows('data/us-monthly.csv');
const US_COLUMNS = { short_rate: 'tbill_3m', bond_yield: 'cmt_5y', equity: 'equity_tr', wages: 'wage', prices: 'cpi' };

export function usHistory({ from = '1985-01', to = '2022-09', quarterly = false } = {}): History {
  const rows = US_ROWS.filter(
    ({ date }) => from <= date && date <= to && (!quarterly || Number(date.slice(5)) % 3 === 0),
  );
  return { ...historyOf(rows, US_COLUMNS), frequency: quarterly ? 'quarter' : 'month' };
}

export const usSettings = (changes: Partial<Settings> = {}): Settings =>
  settingsWith({
    indices: ['equity', 'wages', 'prices'],
    rate_shift: 0.02,
    views: { short_rate: 0.035, bond_yield: 0.045, equity: 0.07 },
    fixed: { equity: { ar: 0 } },
    exclude: [{ from: '2020-03', to: '2020-05' }],
    ...changes,
  });

/** `history` with one series rewritten. */
export const withSeries = (history: History, name: string, value: (old: number, t: number) => number): History => ({
  ...history,
  series: { ...history.series, [name]: history.series[name].map(value) },
});

export const PAPER_SETTINGS = settingsWith({ indices: ['euro_equity', 'us_equity', 'real_estate', 'wages', 'prices'] });

export const PAPER_ROWS: Parameter[] = readRows('data/fund-of-funds-parameters.csv').map(({ factor, term, value }) => ({
  factor,
  term,
  value: Number(value),
  stdError: null,
}));

export function lookUp({ parameters }: Calibration, factor: string, term: string): Parameter {
  const found = parameters.find((row) => row.factor === factor && row.term === term);
  if (!found) throw new Error(`There is no row ${factor},${term}.`);
  return found;
}
