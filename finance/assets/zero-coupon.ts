import { add, affine, exp, type Row } from '../../numerics/kernels.js';
import { newRow } from '../../numerics/rows.js';
import type { Affine, Curve, MarketState } from '../markets/market.js';
import { combined } from '../prices.js';
import type { Asset } from './asset.js';
import { BondPrices } from './bond-prices.js';

/** A zero-coupon bond that is sold after each step of the market for a new one of the original maturity. */
export class ZeroCoupon implements Asset {
  private readonly prices: BondPrices;
  private readonly fresh: Affine;
  /** The log of the number of new bonds that an aged one buys. */
  private readonly roll: Affine;
  /** The log of the number of bonds held. */
  private readonly held = newRow();
  private readonly scratch = newRow();

  constructor(settings: { maturity: number; indexed: boolean }, market: MarketState, curve: Curve) {
    const stepLength = 1 / market.stepsPerYear;
    const maturity = Math.max(settings.maturity, stepLength);
    this.prices = new BondPrices(market, curve, settings.indexed);
    this.fresh = this.prices.logPrice(maturity);
    this.roll = combined([1, this.prices.logPrice(maturity - stepLength)], [-1, this.fresh]);
  }

  open(): void {
    this.prices.now(this.held, this.fresh);
    affine(this.held, -1, this.held, 0);
  }

  step(): void {
    this.prices.now(this.scratch, this.roll);
    add(this.held, this.held, this.scratch);
  }

  close(out: Row): void {
    this.prices.now(out, this.fresh);
    add(out, out, this.held);
    exp(out, out);
  }
}
