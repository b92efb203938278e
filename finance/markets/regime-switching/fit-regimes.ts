import { deviationOf, meanOf } from '../../../numerics/statistics.js';
import { type Fit, inUnitsOf, LOG, LOGIT, search, type Unknown } from '../search.js';
import type { Regime, Structure } from './economy.js';
import { filterRegimes } from './hamilton.js';
import { regimeRows } from './table.js';

/** The likelihood can have several maxima. These are monthly chances of staying: long spells, short ones, and crashes. */
const STARTING_STAYS = [
  [0.98, 0.95],
  [0.95, 0.75],
  [0.97, 0.4],
];

/** Maximum likelihood for equity's log excess returns. The first regime is the calmer. */
export function fitRegimes(structure: Structure, returns: Float64Array, stepsPerYear: number): Fit<Regime[]> {
  const { equity } = structure;
  const [mean, deviation] = [meanOf(returns), deviationOf(returns)];
  const meanIn = (regime: number): Unknown => ({
    name: `mean log return of ${equity} in regime ${regime}`,
    scale: inUnitsOf(deviation),
    lower: mean - 3 * deviation,
    upper: mean + 3 * deviation,
  });
  const stayIn = (regime: number): Unknown => ({
    name: `regime${regime}.stay of ${equity}`,
    scale: LOGIT,
    lower: 0.05,
    upper: 0.999,
  });
  return search({
    subject: `the regimes of ${equity}`,
    // Without a floor on volatility, a regime could shrink onto one return and make the likelihood infinite.
    unknowns: [
      meanIn(1),
      meanIn(2),
      { name: `regime1.volatility of ${equity}`, scale: LOG, lower: deviation / 4, upper: 2 * deviation },
      { name: `ratio of the two volatilities of ${equity}`, scale: LOG, lower: 1, upper: 20 },
      stayIn(1),
      stayIn(2),
    ],
    starts: STARTING_STAYS.map((stays) => [
      mean + 0.1 * deviation,
      mean - (1.2 - stays[1]) * deviation,
      0.75 * deviation,
      2,
      ...stays.map((stay) => stay ** (12 / stepsPerYear)),
    ]),
    build: ([calmMean, wildMean, calm, ratio, calmStay, wildStay]) => [
      { drift: calmMean + calm ** 2 / 2, volatility: calm, stay: calmStay },
      { drift: wildMean + (ratio * calm) ** 2 / 2, volatility: ratio * calm, stay: wildStay },
    ],
    logDensities: (regimes) => filterRegimes(regimes, returns).logDensities,
    rows: (regimes) => regimeRows(structure, regimes),
  });
}
