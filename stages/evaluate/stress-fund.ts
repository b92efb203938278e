import type { MarketModel } from '../../finance/markets/index.js';
import type { Fund } from '../../finance/strategies/portfolio.js';
import { type Shock, shockedFund } from '../../finance/stress.js';
import type { AssetSettings } from '../../schemas/assets.js';
import type { Mix } from '../../schemas/strategies.js';

export default function stressFund(
  { stress, assets }: { stress: Shock; assets: Record<string, AssetSettings> },
  { fund, allocation, model }: { fund: Fund; allocation: Mix; model: MarketModel },
) {
  return { fund: shockedFund(fund, allocation, model, assets, stress) };
}
