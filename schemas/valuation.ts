import { type MarketStructure, offerOf } from './factors.js';
import type { LiabilitySettings } from './liabilities.js';

/** As a valuation's rate: the market model's own zero-coupon prices. */
export const CURVE = 'curve';

export type BasisSettings = Pick<LiabilitySettings, 'indexation' | 'valuation'> & {
  periodsPerYear: number;
  /** By default, a payment falls in every period. */
  paymentsPerYear?: number;
};

/** A liability that is an index follows it in full. */
export const indexationOf = ({ index, indexation }: LiabilitySettings): LiabilitySettings['indexation'] =>
  index ? { accrued: { [index]: 1 }, in_payment: { [index]: 1 } } : indexation;

/** A fixed rate, a rate factor, or the curve, which is the default where the market has one. */
export function discountOf({ rate }: LiabilitySettings['valuation'], market?: MarketStructure): string | number {
  if (rate !== undefined || !market) return rate ?? 0;
  const { curve, discountRate } = offerOf(market);
  return curve ? CURVE : discountRate;
}

/** The factors that claims and their value depend on. */
export function factorsBehind({ indexation, valuation }: BasisSettings, market: MarketStructure): string[] {
  const discount = discountOf(valuation, market);
  const rates =
    discount === CURVE ? (offerOf(market).curve?.factors ?? []) : typeof discount === 'string' ? [discount] : [];
  return [...Object.keys({ ...indexation.accrued, ...indexation.in_payment }), ...rates];
}
