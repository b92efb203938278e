import { dot } from '../../../numerics/matrix.js';
import { stepsPerYear } from '../../../schemas/calendar.js';
import { ECONOMY_STATE } from '../../../schemas/factors.js';
import { recordOf } from '../../../schemas/records.js';
import type { History } from '../history.js';
import type { Parameter } from '../parameters.js';
import { logGrowthOf, ratesOf } from '../series.js';
import { bondYield } from './curve.js';
import type { Rates, Structure } from './economy.js';
import { filterRates, type Observations, stateMap } from './kalman.js';
import { readEconomy } from './table.js';

/** About that of US consumer prices. A filter that allowed for none would read each blip as a leap in inflation. */
export const USUAL_PRICE_NOISE = 0.007;

export const observationsOf = (structure: Structure, history: History): Observations => ({
  stepsPerYear: stepsPerYear(history.frequency),
  shortRate: ratesOf(history, structure.short_rate),
  bondYield: ratesOf(history, structure.bond_yield),
  priceGrowth: logGrowthOf(history, structure.prices),
});

/** The bank account's log growth over each step, at the mean of the short rates at its two ends. */
const bankGrowthIn = ({ shortRate, stepsPerYear }: Observations) =>
  shortRate.slice(1).map((rate, t) => (shortRate[t] + rate) / 2 / stepsPerYear);

export function excessReturnsOf(structure: Structure, history: History): Float64Array {
  const bank = bankGrowthIn(observationsOf(structure, history));
  return logGrowthOf(history, structure.equity).map((growth, t) => growth - bank[t]);
}

/** [rate][date]. At each date the curve gives back the observed short rate and yield. */
export function inferState(structure: Structure, rates: Rates, observations: Observations): Float64Array[] {
  const bond = bondYield(structure, rates);
  const { inflation } = filterRates(
    { ...rates, priceNoise: rates.priceNoise || USUAL_PRICE_NOISE },
    bond,
    observations,
  );
  return stateMap(bond).map((weights) =>
    inflation.map((rate, t) => dot(weights, [observations.shortRate[t], observations.bondYield[t], rate, 1])),
  );
}

export function inferFactors(structure: Structure, parameters: Parameter[], history: History): History['series'] {
  const observations = observationsOf(structure, history);
  const state = inferState(structure, readEconomy(structure, parameters).rates, observations);
  const bank = new Float64Array(history.months.length).fill(1);
  for (const [t, growth] of bankGrowthIn(observations).entries()) bank[t + 1] = bank[t] * Math.exp(growth);
  return { ...recordOf(ECONOMY_STATE, (_, i) => state[i]), bank };
}
