import { add, divide, exp, fill, type Row } from '../../numerics/kernels.js';
import { newRow } from '../../numerics/rows.js';
import type { Curve, MarketState } from '../markets/market.js';
import type { Asset } from './asset.js';
import { BondPrices } from './bond-prices.js';

/**
 * Equal face amounts of the zero-coupon bonds that mature at the end of years 1 to `years`. A rolling ladder adds a
 * rung for each that matures. One that has run off holds the bond that matures next.
 */
export class Ladder implements Asset {
  private readonly prices: BondPrices;
  private readonly cost = newRow();
  private readonly scratch = newRow();
  private firstRung = 1;

  constructor(
    private readonly settings: { years: number; indexed: boolean; rolling: boolean },
    market: MarketState,
    curve: Curve,
  ) {
    this.prices = new BondPrices(market, curve, settings.indexed);
  }

  open(time: number): void {
    this.firstRung = Math.floor(time) + 1;
    this.value(this.cost, time);
  }

  step(): void {}

  close(out: Row, time: number): void {
    this.value(out, time);
    divide(out, out, this.cost);
  }

  private value(out: Row, time: number): void {
    const { prices, scratch, firstRung, settings } = this;
    const lastRung = settings.rolling ? firstRung + settings.years - 1 : Math.max(firstRung, settings.years);
    fill(out, 0);
    for (let rung = firstRung; rung <= lastRung; rung++) {
      prices.now(scratch, prices.logPrice(rung - time));
      exp(scratch, scratch);
      add(out, out, scratch);
    }
  }
}
