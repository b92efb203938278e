import { firstLane, newRow, withRows } from '../../numerics/rows.js';
import type { MarketAsset } from '../../schemas/assets.js';
import { mapValues } from '../../schemas/records.js';
import type { Curve, MarketState } from '../markets/market.js';
import { replay, type Trajectory } from '../markets/replay.js';
import type { Asset } from './asset.js';
import { BondFund } from './bond-fund.js';
import { IndexFund } from './index-fund.js';
import { Ladder } from './ladder.js';
import { MoneyMarket } from './money-market.js';
import { ZeroCoupon } from './zero-coupon.js';

/** A study is refused before it runs if an asset needs a curve that its market lacks. */
export function assetOn(market: MarketState, settings: MarketAsset, curve?: Curve): Asset {
  switch (settings.type) {
    case 'money-market':
      return new MoneyMarket(settings, market);
    case 'bond-fund':
      return new BondFund(settings, market);
    case 'index':
      return new IndexFund(settings, market);
    case 'zero-coupon':
      return new ZeroCoupon(settings, market, curve as Curve);
    case 'ladder':
      return new Ladder(settings, market, curve as Curve);
  }
}

/** Each asset's gross return over the known step into `time`. Infinitely many steps a year make it an instant. */
export function returnsInto(
  time: number,
  trajectory: Trajectory,
  stepsPerYear: number,
  assets: Record<string, MarketAsset>,
  curve?: Curve,
): Record<string, number> {
  return withRows(() => {
    const [market, gross] = [replay(trajectory, stepsPerYear), newRow()];
    return mapValues(assets, (settings) => {
      const asset = assetOn(market, settings, curve);
      market.moveTo(time - 1);
      asset.open((time - 1) / stepsPerYear);
      market.moveTo(time);
      asset.step();
      asset.close(gross, time / stepsPerYear);
      return firstLane(gross);
    });
  });
}
