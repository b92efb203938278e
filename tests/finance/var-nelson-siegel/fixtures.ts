import type { History } from '../../../finance/markets/history.js';
import type { Parameter } from '../../../finance/markets/parameters.js';
import { recordOf } from '../../../schemas/records.js';
import { edited, quarterlyHistory, readParameters } from '../data.js';
import { fitted } from '../models.js';

export const PAPER = readParameters('data/var-tree-parameters.csv');

export const fittedVar = (settings: object, history?: History, given?: Parameter[]) =>
  fitted({ model: 'var-nelson-siegel', ...settings }, history, given);

export const paperModel = (changes = {}, settings = {}) => fittedVar(settings, undefined, edited(PAPER, changes));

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
