import { type Transition, transitionOf } from '../../../numerics/diffusion.js';
import { covarianceOf } from '../../../numerics/loadings.js';
import { type Matrix, squareMatrix, type Vector } from '../../../numerics/matrix.js';
import type { StructureOf } from '../../../schemas/factors.js';

export type Structure = StructureOf<'regime-switching'>;

/**
 * The real rate r, its target l and inflation p, in years. Vectors are in that order.
 *
 *     dr = speed (l - r) dt + volatility dW
 *     dl = speed (realMean - l) dt + volatility dW
 *     dp = speed (inflationMean - p) dt + volatility dW
 */
export interface Rates {
  speeds: Vector;
  volatilities: Vector;
  correlations: Matrix;
  realMean: number;
  inflationMean: number;
  /** What bond prices add to the drift of r. Without it there is no term premium. */
  riskPremium: number;
  /** The volatility of the price index about the integral of p. It is independent of all else, and has no price. */
  priceNoise: number;
}

/** In a step, equity grows by the bank's growth times exp(drift - volatility^2 / 2 + volatility z). */
export interface Regime {
  drift: number;
  volatility: number;
  /** The chance that the next step is in this regime too. */
  stay: number;
}

export interface Economy {
  stepsPerYear: number;
  rates: Rates;
  regimes: Regime[];
}

export interface Start {
  state: Vector;
  /** The chance that the first step is in the first regime. */
  firstRegime: number;
}

/** Places in the extended state: the three rates, the integrals of r and of p, and the constant 1. */
export const [REAL_RATE, REAL_TARGET, INFLATION, REAL_INTEGRAL, INFLATION_INTEGRAL, ONE] = [0, 1, 2, 3, 4, 5];

/** The extended state's exact law after some years, with `premium` added to the real rate's drift. */
export function evolve(rates: Rates, years: number, premium = 0): Transition {
  const [real, target, inflation] = rates.speeds;
  const drift = [
    [-real, real, 0, 0, 0, premium],
    [0, -target, 0, 0, 0, target * rates.realMean],
    [0, 0, -inflation, 0, 0, inflation * rates.inflationMean],
    [1, 0, 0, 0, 0, 0],
    [0, 0, 1, 0, 0, 0],
    [0, 0, 0, 0, 0, 0],
  ];
  const covariance = covarianceOf(rates.volatilities, rates.correlations);
  const noise = squareMatrix(drift.length, (i, j) => (i <= INFLATION && j <= INFLATION ? covariance[i][j] : 0));
  return transitionOf(drift, noise, years);
}

export const priceGrowth = ({ inflationMean, priceNoise }: Rates): number => inflationMean - priceNoise ** 2 / 2;

export const bankGrowth = ({ realMean, inflationMean }: Rates): number => realMean + inflationMean;

export const logMean = ({ drift, volatility }: Regime): number => drift - volatility ** 2 / 2;

/** The long-run share of steps in the first regime. */
export const firstRegimeShare = ([first, second]: Regime[]): number =>
  (1 - second.stay) / (2 - first.stay - second.stay);

export function equityGrowth({ stepsPerYear, rates, regimes }: Economy): number {
  const share = firstRegimeShare(regimes);
  return bankGrowth(rates) + stepsPerYear * (share * logMean(regimes[0]) + (1 - share) * logMean(regimes[1]));
}
