import { type BasisSettings, basisOf, startingRates } from '../../finance/liabilities/basis.js';
import { fundingOf, valueToday } from '../../finance/liabilities/claims.js';
import type { Schedule } from '../../finance/liabilities/schedule.js';
import type { MarketModel } from '../../finance/markets/index.js';
import { type Fund, wealthOf } from '../../finance/strategies/portfolio.js';
import type { RowOf } from '../../schemas/tables.js';

/** The balance sheet at time 0. */
export default function funding(
  { liabilities }: { liabilities?: BasisSettings },
  { fund, model, schedule }: { fund: Fund; model?: MarketModel; schedule?: Schedule },
) {
  const liability =
    liabilities && model && schedule ? valueToday(schedule, basisOf(liabilities, model), startingRates(model)) : null;
  const rows: RowOf<'funding'>[] = [fundingOf(wealthOf(fund), liability)];
  return { rows, liability: liability ?? 0 };
}
