import { dot, ridgedCholesky, squareMatrix } from '../../../numerics/matrix.js';
import { normalProbability, normalQuantile } from '../../../numerics/normal.js';
import { recordOf } from '../../../schemas/records.js';
import type { History } from '../history.js';
import type { Parameter } from '../parameters.js';
import { bondYield } from './curve.js';
import { INFLATION, logMean, type Rates, type Regime, type Structure } from './economy.js';
import { filterRegimes } from './hamilton.js';
import { excessReturnsOf, observationsOf } from './infer.js';
import { filterRates, type Observations, oneStep } from './kalman.js';
import { readEconomy } from './table.js';

/** Enough for the filter to forget its first guess at inflation, whose error would pass for the model's. */
const SETTLING_YEARS = 1;
const STEPS_TO_STEADY_STATE = 200;

export function standardResiduals(structure: Structure, parameters: Parameter[], history: History): History['series'] {
  const { rates, regimes } = readEconomy(structure, parameters);
  const surprises = rateSurprises(structure, rates, observationsOf(structure, history));
  return {
    ...recordOf([structure.short_rate, structure.bond_yield, structure.prices], (_, i) => surprises[i]),
    [structure.equity]: equitySurprises(regimes, excessReturnsOf(structure, history)),
  };
}

/** The forecast is a mixture, so each return becomes the normal variable with its percentile (Rosenblatt 1952). */
function equitySurprises(regimes: Regime[], returns: Float64Array): Float64Array {
  return returns.map((value, t) => {
    const { firstRegime } = filterRegimes(regimes, returns.subarray(0, t));
    const below = regimes.map((regime) => normalProbability((value - logMean(regime)) / regime.volatility));
    return normalQuantile(firstRegime * below[0] + (1 - firstRegime) * below[1]);
  });
}

/**
 * The one-step forecast errors in the short rate, the yield and the growth of prices. Each is
 * divided by its own standard deviation in the Kalman filter's steady state, so the three stay correlated.
 */
function rateSurprises(structure: Structure, rates: Rates, observations: Observations): Float64Array[] {
  const { stepsPerYear, shortRate, bondYield: yields, priceGrowth } = observations;
  const bond = bondYield(structure, rates);
  const { inflation } = filterRates(rates, bond, observations);
  const { forecasts, shocks } = oneStep(rates, bond, stepsPerYear);

  let errors = shocks;
  for (let step = 0; step < STEPS_TO_STEADY_STATE; step++) {
    const doubt = ridgedCholesky(errors)[3][3] ** 2;
    errors = squareMatrix(4, (i, j) => shocks[i][j] + doubt * forecasts[i][INFLATION] * forecasts[j][INFLATION]);
  }
  return [shortRate.subarray(1), yields.subarray(1), priceGrowth].map((observed, i) =>
    observed
      .map(
        (value, t) => (value - dot(forecasts[i], [shortRate[t], yields[t], inflation[t], 1])) / Math.sqrt(errors[i][i]),
      )
      .slice(SETTLING_YEARS * stepsPerYear),
  );
}
