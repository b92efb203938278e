import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import { calibrate } from '../../../finance/markets/estimators.js';
import type { History } from '../../../finance/markets/history.js';
import type { MarketModel } from '../../../finance/markets/index.js';
import { type Parameter, readerOf, row } from '../../../finance/markets/parameters.js';
import { simulate } from '../../../finance/simulate.js';
import { crossSection, positionOf } from '../../../numerics/paths.js';
import { factorNames, observedFactors, structureOf } from '../../../schemas/factors.js';
import { market } from '../../../schemas/market.js';
import { historyOf, readText } from '../veqc-garch/fixtures.js';

export const readRows = (path: string) => parse<Record<string, string>>(readText(path), { columns: true });
export const readParameters = (path: string) =>
  readRows(path).map(({ factor, term, value }) => row(factor, term, Number(value)));

export const PAPER = readParameters('data/ldi-parameters.csv');

/** Rows with some changed, added or (by null) removed. Keys are "factor term". */
export function edited(rows: Parameter[], changes: Record<string, number | null>): Parameter[] {
  const added = Object.entries(changes).flatMap(([key, value]) => {
    const [factor, term] = key.split(' ');
    return value === null ? [] : row(factor, term, value);
  });
  return [...rows.filter(({ factor, term }) => !(`${factor} ${term}` in changes)), ...added];
}

export function fitted(settings: object, history?: History, given?: Parameter[]) {
  const parsed = market.parse({ model: 'regime-switching', ...settings });
  const calibration = calibrate(parsed, history, given);
  return { structure: structureOf(parsed), ...calibration, value: readerOf(calibration.parameters).required };
}

export const paperModel = (changes = {}, settings = {}) => fitted(settings, undefined, edited(PAPER, changes));

const US_ROWS = readRows('data/us-monthly.csv');
const US_COLUMNS = { short_rate: 'tbill_3m', bond_yield: 'cmt_10y', prices: 'cpi', equity: 'equity_tr' };

export function usHistory({ from = '1953-04', to = '2022-09', quarterly = false } = {}): History {
  const rows = US_ROWS.filter(({ date }) => from <= date && date <= to && (!quarterly || +date.slice(5) % 3 === 0));
  return { ...historyOf(rows, US_COLUMNS), frequency: quarterly ? 'quarter' : 'month' };
}

function pathsOf(model: MarketModel, scenarios: number, periods: number, periodsPerYear: number, seed: number) {
  const chunk = { sample: 'train', first: 0, scenarios } as const;
  return simulate(model, { chunk, seed, periods, periodsPerYear, assets: {}, factors: factorNames(model.structure) })
    .factors;
}

/** Gives a factor's values across the scenarios at the end of a period. */
export function simulated(model: MarketModel, scenarios: number, periods: number, periodsPerYear = 1) {
  const paths = pathsOf(model, scenarios, periods, periodsPerYear, 1);
  return (factor: string, period = periods) => crossSection([paths[factor]], period);
}

/** One scenario as a history of the observed factors, and the truth about all of them. */
export function simulatedHistory(
  model: MarketModel,
  periods: number,
  frequency: History['frequency'] = 'month',
  seed = 1,
) {
  const length = frequency === 'month' ? 1 : 3;
  const paths = pathsOf(model, 1, periods, 12 / length, seed);
  const months = Array.from({ length: periods + 1 }, (_, t) => 24002 + t * length);
  const truth = (name: string) =>
    Float64Array.from(months, (_, t) => paths[name].values[positionOf(paths[name], 0, t)]);
  const series = observedFactors(model.structure).map(({ name, kind }) => [
    name,
    kind === 'index' ? truth(name).map(Math.exp) : truth(name),
  ]);
  return { history: { frequency, months, series: Object.fromEntries(series) }, truth };
}

export const mean = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Within four standard errors. */
export function expectMean(values: Float64Array, expected: number) {
  const centre = mean(values);
  const error = Math.sqrt(mean(values.map((value) => (value - centre) ** 2)) / values.length);
  expect(Math.abs(centre - expected)).toBeLessThan(4 * error);
}

export const refusal = (message: RegExp) =>
  expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) });
