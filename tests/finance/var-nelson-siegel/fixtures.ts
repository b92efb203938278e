import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import type { History } from '../../../finance/markets/history.js';
import { type MarketModel, marketBlock } from '../../../finance/markets/index.js';
import type { Parameter } from '../../../finance/markets/parameters.js';
import { LANES } from '../../../numerics/paths.js';
import { firstLane, lanesOf, newRow, withRows } from '../../../numerics/rows.js';
import { parseMonth } from '../../../schemas/calendar.js';
import { factorNames } from '../../../schemas/factors.js';
import { mapValues, recordOf } from '../../../schemas/records.js';
import { edited, fitted, readParameters, readRows } from '../regime-switching/fixtures.js';

export const BENCHMARKS = '../shared/data/public/benchmarks';
export const hasBenchmarks = existsSync(new URL(`../../../${BENCHMARKS}`, import.meta.url));

export const PAPER = readParameters('data/var-tree-parameters.csv');

export const fittedVar = (settings: object, history?: History, given?: Parameter[]) =>
  fitted({ model: 'var-nelson-siegel', ...settings }, history, given);

export const paperModel = (changes = {}, settings = {}) => fittedVar(settings, undefined, edited(PAPER, changes));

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

const MATURITIES = ['1', '2', '3', '5', '7', '10', '30'];

export const US = { price: 'price', dividend: 'dividend', curve: recordOf(MATURITIES, (years) => `y${years}`) };

export const US_SERIES = {
  equity: { column: 'equity_tr' },
  prices: { column: 'cpi' },
  price: { column: 'sp500_price' },
  dividend: { column: 'sp500_dividend_12m' },
  ...Object.fromEntries(MATURITIES.map((years) => [`y${years}`, { column: `cmt_${years}y`, unit: 'percent' }])),
};

export const usHistory = (from = '1987Q3', to = '2007Q4') => quarterlyHistory(US_SERIES, from, to);

export const withSeries = (history: History, series: History['series']): History => ({
  ...history,
  series: { ...history.series, ...series },
});

/** Every factor at time 0, and after each step of chosen shocks. */
export const stepped = (model: MarketModel, steps: number[][]) =>
  withRows(() => {
    const block = marketBlock(model);
    const shocks = newRow(block.shocks);
    const read = () => recordOf(factorNames(model.structure), (name) => firstLane(block.factor(name)));
    // A first run leaves state behind, which `reset` must clear.
    lanesOf(shocks, block.shocks).fill(-1.5);
    for (const _ of steps) block.advance(shocks);
    block.reset();
    const start = read();
    const later = steps.map((values) => {
      expect(values).toHaveLength(block.shocks);
      for (const [i, value] of values.entries()) lanesOf(shocks, block.shocks)[i * LANES] = value;
      block.advance(shocks);
      return read();
    });
    return [start, ...later];
  });

export function expectNear(found: ArrayLike<number>, wanted: ArrayLike<number>, tolerance: number) {
  expect(found.length).toBe(wanted.length);
  for (let i = 0; i < wanted.length; i++) {
    expect(Math.abs(found[i] - wanted[i]), `${found[i]} for ${wanted[i]}, at ${i}`).toBeLessThanOrEqual(tolerance);
  }
}

/** Each of the true rows is estimated to within four of its standard errors. */
export function expectRecovered(estimates: Parameter[], truth: Parameter[]) {
  for (const { factor, term, value } of truth) {
    const found = estimates.find((row) => row.factor === factor && row.term === term);
    expect(Math.abs((found?.value ?? NaN) - value), `${factor} ${term}`).toBeLessThan(4 * (found?.stdError ?? NaN));
  }
}
