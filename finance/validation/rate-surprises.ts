import { dot, mappedCovariance, product, ridgedCholesky, squareMatrix } from '../../numerics/matrix.js';
import { bondYield } from '../markets/regime-switching/curve.js';
import { evolve, INFLATION, type Rates, type Structure } from '../markets/regime-switching/economy.js';
import { filterRates, type Observations, stateMap } from '../markets/regime-switching/kalman.js';

/** Enough for the filter to forget its first guess at inflation, whose error would pass for the model's. */
const SETTLING_YEARS = 1;
const STEPS_TO_STEADY_STATE = 200;

/**
 * The regime-switching economy's one-step forecast errors in the short rate, the yield and the growth of prices. Each is
 * divided by its own standard deviation in the Kalman filter's steady state, so the three stay correlated.
 */
export function rateSurprises(structure: Structure, rates: Rates, observations: Observations): Float64Array[] {
  const { stepsPerYear, shortRate, bondYield: yields, priceGrowth } = observations;
  const bond = bondYield(structure, rates);
  const { inflation } = filterRates(rates, bond, observations);
  const { propagator, covariance } = evolve(rates, 1 / stepsPerYear);
  const noise = rates.priceNoise ** 2 / stepsPerYear;
  // The three series, and then inflation, from the extended state.
  const outcomes = [
    [1, 0, 1, 0, 0, 0],
    [...bond.loadings, 0, 0, bond.constant],
    [0, 0, 0, 0, 1, -noise / 2],
    [0, 0, 1, 0, 0, 0],
  ];
  const state = [...stateMap(bond), [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 1]];
  const forecasts = product(product(outcomes, propagator), state);
  const shocks = mappedCovariance(outcomes, covariance);
  shocks[2][2] += noise;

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
