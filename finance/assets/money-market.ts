import { add, affine, copy, exp, fill, type Row } from '../../numerics/kernels.js';
import { constantRow, newRow } from '../../numerics/rows.js';
import type { MarketState } from '../markets/market.js';
import type { Asset } from './asset.js';

/** Each step returns exp(rate at its start * its length). */
export class MoneyMarket implements Asset {
  private readonly rate: Row;
  private readonly stepLength: number;
  private readonly previous = newRow();
  private readonly sum = newRow();

  constructor(settings: { rate: string | number }, market: MarketState) {
    this.rate = typeof settings.rate === 'number' ? constantRow(settings.rate) : market.factor(settings.rate);
    this.stepLength = 1 / market.stepsPerYear;
  }

  open(): void {
    fill(this.sum, 0);
    copy(this.previous, this.rate);
  }

  step(): void {
    add(this.sum, this.sum, this.previous);
    copy(this.previous, this.rate);
  }

  close(out: Row): void {
    affine(out, this.stepLength, this.sum, 0);
    exp(out, out);
  }
}
