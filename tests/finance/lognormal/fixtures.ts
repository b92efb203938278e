import type { History } from '../../../finance/markets/history.js';
import type { Parameter } from '../../../finance/markets/parameters.js';
import { edited, readParameters } from '../data.js';
import { fitted } from '../models.js';

export const EXAMPLE = readParameters('data/lognormal-parameters.csv');

export const lognormal = (settings: object, history?: History, given?: Parameter[]) =>
  fitted({ model: 'lognormal', indices: ['equity', 'bonds'], liability: 'liability', ...settings }, history, given);

export const example = (changes = {}, settings = {}) => lognormal(settings, undefined, edited(EXAMPLE, changes));

const hedgeable = Math.hypot(0.02, 0.07);

/** The example without its unhedgeable risk. */
export const COMPLETE = {
  'liability drift': 0.0459375,
  'liability volatility': hedgeable,
  'liability correlation.equity': 0.02 / hedgeable,
  'liability correlation.bonds': (0.03 * 0.02 + 0.08 * 0.07) / Math.hypot(0.03, 0.08) / hedgeable,
};
