import { addScaled, affine, copy, divide, fill, multiply, power, type Row } from '../../numerics/kernels.js';
import { newRow } from '../../numerics/rows.js';
import type { MarketState } from '../markets/market.js';
import type { Asset } from './asset.js';

/** A step from yield Y to Y' returns Y * its length + ((1 + Y) / (1 + Y')) ^ duration. */
export class BondFund implements Asset {
  private readonly yield: Row;
  private readonly duration: number;
  private readonly stepLength: number;
  private readonly previous = newRow();
  private readonly growth = newRow();
  private readonly ratio = newRow();
  private readonly gross = newRow();

  constructor(settings: { yield: string; duration: number }, market: MarketState) {
    this.yield = market.factor(settings.yield);
    this.duration = settings.duration;
    this.stepLength = 1 / market.stepsPerYear;
  }

  open(): void {
    fill(this.growth, 1);
    copy(this.previous, this.yield);
  }

  step(): void {
    const { previous, growth, ratio, gross } = this;
    affine(ratio, 1, previous, 1);
    affine(gross, 1, this.yield, 1);
    divide(ratio, ratio, gross);
    power(gross, ratio, this.duration);
    addScaled(gross, this.stepLength, previous, gross);
    multiply(growth, growth, gross);
    copy(previous, this.yield);
  }

  close(out: Row): void {
    copy(out, this.growth);
  }
}
