import type { Row } from '../../numerics/kernels.js';
import type { Affine, Curve, MarketState } from '../markets/market.js';
import { combined, evaluate } from '../prices.js';

/** Zero-coupon prices on a market's curve. An indexed bond's includes the inflation since time 0. */
export class BondPrices {
  private readonly rows: Record<string, Row> = {};
  private readonly known = new Map<number, Affine>();

  constructor(
    private readonly market: MarketState,
    private readonly curve: Curve,
    private readonly indexed: boolean,
  ) {}

  logPrice(maturity: number): Affine {
    let affine = this.known.get(maturity);
    if (affine) return affine;
    affine = this.curve.logPrice(this.indexed ? 'real' : 'nominal', maturity);
    if (this.indexed)
      affine = combined([1, affine], [1, { constant: 0, loadings: { [this.curve.prices as string]: 1 } }]);
    for (const name in affine.loadings) this.rows[name] = this.market.factor(name);
    this.known.set(maturity, affine);
    return affine;
  }

  /** `affine` is a log price from above, or a sum of them. */
  now(out: Row, affine: Affine): void {
    evaluate(out, affine, this.rows);
  }
}
