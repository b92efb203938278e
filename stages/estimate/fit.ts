import { ESTIMATORS } from '../../finance/markets/estimators.js';
import type { History } from '../../finance/markets/history.js';
import type { MarketModel } from '../../finance/markets/index.js';
import type { Parameter } from '../../finance/markets/parameters.js';
import { structureOf } from '../../schemas/factors.js';
import type { MarketSettings } from '../../schemas/market.js';
import type { RowOf } from '../../schemas/tables.js';

export default function fit(
  { market }: { market: Omit<MarketSettings, 'parameters'> },
  { history, given }: { history?: History; given?: Parameter[] },
) {
  const { parameters, warnings } = ESTIMATORS[market.model](market, history, given);
  const model: MarketModel = {
    structure: structureOf(market),
    parameters: parameters.map((parameter) => ({ ...parameter, stdError: null })),
  };
  return {
    model,
    rows: parameters.map(({ stdError, ...row }): RowOf<'parameters'> => ({ ...row, std_error: stdError })),
    notes: warnings.map((message): RowOf<'notes'> => ({ kind: 'warning', date: null, message })),
  };
}
