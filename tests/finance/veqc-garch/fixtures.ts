import type { History } from '../../../finance/markets/history.js';
import type { Calibration, Parameter } from '../../../finance/markets/parameters.js';
import type { Settings } from '../../../finance/markets/veqc-garch/settings.js';
import { historyOf, monthlyHistory, readParameters, readRows } from '../data.js';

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

export function referenceHistory(): History {
  const names = ['short_rate', 'bond_yield', 'equity', 'wages', 'prices'];
  const columns = Object.fromEntries(names.map((name) => [name, name]));
  return historyOf(readRows('tests/cases/veqc-estimate/history.csv'), columns);
}

const US_COLUMNS = { short_rate: 'tbill_3m', bond_yield: 'cmt_5y', equity: 'equity_tr', wages: 'wage', prices: 'cpi' };

export const usHistory = (span = {}): History => monthlyHistory(US_COLUMNS, { from: '1985-01', ...span });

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

export const PAPER_ROWS = readParameters('data/fund-of-funds-parameters.csv');

export function lookUp({ parameters }: Calibration, factor: string, term: string): Parameter {
  const found = parameters.find((row) => row.factor === factor && row.term === term);
  if (!found) throw new Error(`There is no row ${factor},${term}.`);
  return found;
}
