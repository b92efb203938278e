import { copy, exp, type Row, subtract } from '../../numerics/kernels.js';
import { newRow } from '../../numerics/rows.js';
import type { MarketState } from '../markets/market.js';
import type { Asset } from './asset.js';

/** Follows a total return index. */
export class IndexFund implements Asset {
  private readonly logLevel: Row;
  private readonly opening = newRow();

  constructor(settings: { index: string }, market: MarketState) {
    this.logLevel = market.factor(settings.index);
  }

  open(): void {
    copy(this.opening, this.logLevel);
  }

  step(): void {}

  close(out: Row): void {
    subtract(out, this.logLevel, this.opening);
    exp(out, out);
  }
}
