import type { MarketModel } from '../../finance/markets/index.js';
import { type Shock, shockedModel } from '../../finance/stress.js';

export default function stressMarket({ stress }: { stress: Pick<Shock, 'rates'> }, { model }: { model: MarketModel }) {
  return { model: shockedModel(model, stress.rates) };
}
