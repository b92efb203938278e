import { copy, exp, subtract } from '../../numerics/kernels.js';
import { newRow } from '../../numerics/rows.js';
import type { MarketState } from '../markets/market.js';
import type { Asset } from './asset.js';

/** Follows a total return index. */
export function indexFund(settings: { index: string }, market: MarketState): Asset {
  const logLevel = market.factor(settings.index);
  const opening = newRow();
  return {
    open: () => copy(opening, logLevel),
    step() {},
    close(out) {
      subtract(out, logLevel, opening);
      exp(out, out);
    },
  };
}
