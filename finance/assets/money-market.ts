import { add, affine, copy, exp, fill } from '../../numerics/kernels.js';
import { newRows } from '../../numerics/rows.js';
import type { MarketState } from '../markets/market.js';
import type { Asset } from './asset.js';

/** Each step returns exp(rate at its start * its length). */
export function moneyMarket(settings: { rate: string }, market: MarketState): Asset {
  const rate = market.factor(settings.rate);
  const [previous, sum] = newRows(2);
  return {
    open() {
      fill(sum, 0);
      copy(previous, rate);
    },
    step() {
      add(sum, sum, previous);
      copy(previous, rate);
    },
    close(out) {
      affine(out, 1 / market.stepsPerYear, sum, 0);
      exp(out, out);
    },
  };
}
