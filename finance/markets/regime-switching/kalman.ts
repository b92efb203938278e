import { mappedCovariance, product, ridgedCholesky } from '../../../numerics/matrix.js';
import type { AffineInRates } from './curve.js';
import { evolve, INFLATION, type Rates } from './economy.js';

/** What a history shows of the rates. `priceGrowth[t]` is the log growth from date t to the next. */
export interface Observations {
  stepsPerYear: number;
  shortRate: Float64Array;
  bondYield: Float64Array;
  priceGrowth: Float64Array;
}

/** (r, l, p) as a map of (short rate, bond yield, p, 1). */
export function stateMap({ constant, loadings: [real, target, inflation] }: AffineInRates): number[][] {
  return [
    [1, 0, -1, 0],
    [-real / target, 1 / target, (real - inflation) / target, -constant / target],
    [0, 0, 1, 0],
  ];
}

/**
 * The law of the next short rate, yield, growth of prices and inflation. `forecasts` are their means, as maps of today's
 * (short rate, bond yield, p, 1), and `shocks` is their covariance.
 */
export function oneStep(rates: Rates, bond: AffineInRates, stepsPerYear: number) {
  const { propagator, covariance } = evolve(rates, 1 / stepsPerYear);
  const noise = rates.priceNoise ** 2 / stepsPerYear;
  const outcomes = [
    [1, 0, 1, 0, 0, 0],
    [...bond.loadings, 0, 0, bond.constant],
    [0, 0, 0, 0, 1, -noise / 2],
    [0, 0, 1, 0, 0, 0],
  ];
  const extended = [...stateMap(bond), [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 1]];
  const shocks = mappedCovariance(outcomes, covariance);
  shocks[2][2] += noise;
  return { forecasts: product(product(outcomes, propagator), extended), shocks };
}

/** Caps the first date's uncertainty about inflation, which grows without limit as reversion slows. */
const WIDEST_PRIOR = 0.05 ** 2;

/**
 * The Kalman filter. The short rate and the yield are seen without error and fix two of the three rates, so that only
 * inflation is uncertain. It gives inflation's mean at each date given the rows up to it, and each step's log density.
 */
export function filterRates(rates: Rates, bond: AffineInRates, observations: Observations) {
  const { stepsPerYear, shortRate, bondYield, priceGrowth } = observations;
  const { forecasts, shocks } = oneStep(rates, bond, stepsPerYear);
  const [s, y, g, p] = forecasts;
  const [[l00], [l10, l11], [l20, l21, l22], [l30, l31, l32, l33]] = ridgedCholesky(shocks);

  // Divided by the Cholesky factor l, the three surprises e are independent but for k times the error in inflation.
  const k0 = s[2] / l00;
  const k1 = (y[2] - l10 * k0) / l11;
  const k2 = (g[2] - l20 * k0 - l21 * k1) / l22;
  const information = k0 * k0 + k1 * k1 + k2 * k2;
  const carried = p[2] - l30 * k0 - l31 * k1 - l32 * k2;
  const scale = -Math.log(l00 * l11 * l22) - 1.5 * Math.log(2 * Math.PI);

  const inflation = new Float64Array(shortRate.length);
  const logDensities = new Float64Array(priceGrowth.length);
  inflation[0] = rates.inflationMean;
  let variance = Math.min(rates.volatilities[INFLATION] ** 2 / (2 * rates.speeds[INFLATION]), WIDEST_PRIOR);
  for (let t = 0; t < priceGrowth.length; t++) {
    const short = shortRate[t];
    const long = bondYield[t];
    const mean = inflation[t];
    const e0 = (shortRate[t + 1] - (s[0] * short + s[1] * long + s[2] * mean + s[3])) / l00;
    const e1 = (bondYield[t + 1] - (y[0] * short + y[1] * long + y[2] * mean + y[3]) - l10 * e0) / l11;
    const e2 = (priceGrowth[t] - (g[0] * short + g[1] * long + g[2] * mean + g[3]) - l20 * e0 - l21 * e1) / l22;
    const evidence = k0 * e0 + k1 * e1 + k2 * e2;
    const widening = 1 + variance * information;
    const error = (variance * evidence) / widening;
    logDensities[t] = scale - (e0 * e0 + e1 * e1 + e2 * e2 - error * evidence + Math.log(widening)) / 2;
    const forecast = p[0] * short + p[1] * long + p[2] * mean + p[3];
    inflation[t + 1] = forecast + l30 * e0 + l31 * e1 + l32 * e2 + carried * error;
    variance = (carried * carried * variance) / widening + l33 * l33;
  }
  return { inflation, logDensities };
}
