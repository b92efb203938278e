import { calibrate, type FitSettings } from '../../finance/markets/estimators.js';
import type { History } from '../../finance/markets/history.js';
import type { MarketModel } from '../../finance/markets/index.js';
import type { Parameter } from '../../finance/markets/parameters.js';
import { structureOf } from '../../schemas/factors.js';
import type { RowOf } from '../../schemas/tables.js';
import { note } from '../notes.js';

export default function fit(
  { market }: { market: FitSettings },
  { history, given }: { history?: History; given?: Parameter[] },
) {
  const { parameters, warnings, tables } = calibrate(market, history, given);
  const model: MarketModel = {
    structure: structureOf(market),
    parameters: parameters.map((parameter) => ({ ...parameter, stdError: null })),
  };
  return {
    model,
    impulse_responses: tables?.impulse_responses ?? [],
    correlations: tables?.correlations ?? [],
    rows: parameters.map(({ stdError, ...row }): RowOf<'parameters'> => ({ ...row, std_error: stdError })),
    notes: warnings.map((message) => note('warning', message)),
  };
}
