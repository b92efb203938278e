import { firstLane, newRow, withRows } from '../../numerics/rows.js';
import type { AssetSettings } from '../../schemas/assets.js';
import { mapValues } from '../../schemas/records.js';
import type { MarketState } from '../markets/market.js';
import { replay, type Trajectory } from '../markets/replay.js';
import type { Asset } from './asset.js';
import { BondFund } from './bond-fund.js';
import { IndexFund } from './index-fund.js';
import { MoneyMarket } from './money-market.js';

export function assetOn(market: MarketState, settings: AssetSettings): Asset {
  switch (settings.type) {
    case 'money-market':
      return new MoneyMarket(settings, market);
    case 'bond-fund':
      return new BondFund(settings, market);
    case 'index':
      return new IndexFund(settings, market);
  }
}

/** Each asset's gross return over the known step into `time`. Infinitely many steps a year make it an instant. */
export function returnsInto(
  time: number,
  trajectory: Trajectory,
  stepsPerYear: number,
  assets: Record<string, AssetSettings>,
): Record<string, number> {
  return withRows(() => {
    const [market, gross] = [replay(trajectory, stepsPerYear), newRow()];
    return mapValues(assets, (settings) => {
      const asset = assetOn(market, settings);
      market.moveTo(time - 1);
      asset.open();
      market.moveTo(time);
      asset.step();
      asset.close(gross);
      return firstLane(gross);
    });
  });
}
