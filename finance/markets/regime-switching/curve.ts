import { identity, type Vector } from '../../../numerics/matrix.js';
import { ECONOMY_STATE } from '../../../schemas/factors.js';
import { recordOf, sum } from '../../../schemas/records.js';
import type { Affine, Curve } from '../market.js';
import type { Parameter } from '../parameters.js';
import { evolve, INFLATION_INTEGRAL, ONE, type Rates, REAL_INTEGRAL, type Structure } from './economy.js';
import { readEconomy } from './table.js';

/** constant + loadings . (r, l, p) */
export interface AffineInRates {
  constant: number;
  loadings: Vector;
}

const DISCOUNTED_BY = { real: [REAL_INTEGRAL], nominal: [REAL_INTEGRAL, INFLATION_INTEGRAL] };
const UNCORRELATED = identity(3);

/** ln E[exp(-integral)], which for a normal integral is half its variance less its mean. */
function logPrice({ pricing }: Structure, rates: Rates, kind: 'nominal' | 'real', maturity: number): AffineInRates {
  const priced = pricing === 'paper' ? { ...rates, correlations: UNCORRELATED } : rates;
  const { propagator, covariance } = evolve(priced, maturity, rates.riskPremium);
  const integrals = DISCOUNTED_BY[kind];
  const mean = (column: number) => sum(integrals.map((i) => propagator[i][column]));
  const variance = sum(integrals.flatMap((i) => integrals.map((j) => covariance[i][j])));
  return { constant: variance / 2 - mean(ONE), loadings: ECONOMY_STATE.map((_, j) => -mean(j)) };
}

/** The nominal zero-coupon yield at the market's `maturity`, continuously compounded. */
export function bondYield(structure: Structure, rates: Rates): AffineInRates {
  const { maturity } = structure;
  const { constant, loadings } = logPrice(structure, rates, 'nominal', maturity);
  return { constant: -constant / maturity, loadings: loadings.map((loading) => -loading / maturity) };
}

export function economyCurve(structure: Structure, parameters: Parameter[]): Curve {
  const { rates } = readEconomy(structure, parameters);
  // A schedule asks for the same few maturities at each of its dates.
  const known = { real: new Map<number, Affine>(), nominal: new Map<number, Affine>() };
  return {
    prices: structure.prices,
    logPrice(kind, maturity) {
      let price = known[kind].get(maturity);
      if (price) return price;
      const { constant, loadings } = logPrice(structure, rates, kind, maturity);
      const factors = kind === 'real' ? ECONOMY_STATE.slice(0, 2) : ECONOMY_STATE;
      price = { constant, loadings: recordOf(factors, (_, i) => loadings[i]) };
      known[kind].set(maturity, price);
      return price;
    },
  };
}
