import { parse } from 'yaml';
import type { History } from '../../../finance/markets/history.js';
import { edited, quarterlyHistory, readParameters, readText } from '../data.js';
import { fitted } from '../models.js';

/** The manual's two examples. */
export const [THESIS, US] = [...readText('docs/two-layer-dcc.md').matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) =>
  parse(text),
);

const PAPER = readParameters('data/dcc-tree-parameters.csv');

export const paperModel = (changes = {}, settings = {}, history?: History) =>
  fitted({ ...THESIS.market, ...settings }, history, edited(PAPER, changes));

export const usHistory = (to = '2022Q3') => quarterlyHistory(US.history.series, '1970Q1', to);

export const usModel = (settings = {}, history = usHistory()) => fitted({ ...US.market, ...settings }, history);
