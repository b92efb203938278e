import { addScaled, affine, copy, divide, fill, multiply } from '../../numerics/kernels.js';
import { newRows, power } from '../../numerics/rows.js';
import type { MarketState } from '../markets/market.js';
import type { Asset } from './asset.js';

/** A step from yield Y to Y' returns Y * its length + ((1 + Y) / (1 + Y')) ^ duration. */
export function bondFund(settings: { yield: string; duration: number }, market: MarketState): Asset {
  const current = market.factor(settings.yield);
  const [previous, ratio, gross, growth] = newRows(4);
  return {
    open() {
      fill(growth, 1);
      copy(previous, current);
    },
    step() {
      affine(ratio, 1, previous, 1);
      affine(gross, 1, current, 1);
      divide(ratio, ratio, gross);
      power(gross, ratio, settings.duration);
      addScaled(gross, 1 / market.stepsPerYear, previous, gross);
      multiply(growth, growth, gross);
      copy(previous, current);
    },
    close: (out) => copy(out, growth),
  };
}
