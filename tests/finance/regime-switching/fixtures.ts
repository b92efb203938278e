import type { History } from '../../../finance/markets/history.js';
import type { Parameter } from '../../../finance/markets/parameters.js';
import { edited, monthlyHistory, readParameters } from '../data.js';
import { fitted } from '../models.js';

export const PAPER = readParameters('data/ldi-parameters.csv');

export const fittedEconomy = (settings: object, history?: History, given?: Parameter[]) =>
  fitted({ model: 'regime-switching', ...settings }, history, given);

export const paperModel = (changes = {}, settings = {}) => fittedEconomy(settings, undefined, edited(PAPER, changes));

const US_COLUMNS = { short_rate: 'tbill_3m', bond_yield: 'cmt_10y', prices: 'cpi', equity: 'equity_tr' };

export const usHistory = (span = {}): History => monthlyHistory(US_COLUMNS, span);
