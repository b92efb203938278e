import type { Schedule } from '../../finance/liabilities/schedule.js';
import type { MarketModel } from '../../finance/markets/index.js';
import type { Fund } from '../../finance/strategies/portfolio.js';
import { type Shock, shockedFund, shockReturns } from '../../finance/stress.js';
import type { AssetSettings } from '../../schemas/assets.js';
import type { Mix } from '../../schemas/strategies.js';
import type { BasisSettings } from '../../schemas/valuation.js';

/** All the inputs are from before the shock. */
export default function stressFund(
  {
    stress,
    assets,
    liabilities,
  }: { stress: Shock; assets: Record<string, AssetSettings>; liabilities?: BasisSettings },
  { fund, allocation, model, schedule }: { fund: Fund; allocation: Mix; model: MarketModel; schedule?: Schedule },
) {
  const owed = liabilities && schedule && { schedule, basis: liabilities };
  return { fund: shockedFund(fund, allocation, shockReturns(stress, model, assets, owed)) };
}
