import { basisOf, startingRates } from '../../finance/liabilities/basis.js';
import { valueToday } from '../../finance/liabilities/claims.js';
import type { Schedule } from '../../finance/liabilities/schedule.js';
import type { MarketModel } from '../../finance/markets/index.js';
import type { BasisSettings } from '../../schemas/valuation.js';

/** The liability value at time 0, and the discount factor for the horizon. */
export default function valuation(
  { liabilities, years }: { liabilities: BasisSettings; years: number },
  { model, schedule }: { model?: MarketModel; schedule: Schedule },
) {
  return valueToday(schedule, basisOf(liabilities, model), startingRates(model), years);
}
