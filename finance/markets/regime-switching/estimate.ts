import { changesOf } from '../../../numerics/statistics.js';
import { stepsPerYear } from '../../../schemas/calendar.js';
import type { History } from '../history.js';
import { type Calibration, MODEL, row } from '../parameters.js';
import { checkLength, checkVaries, logGrowthOf } from '../series.js';
import type { Structure } from './economy.js';
import { fitRates } from './fit-rates.js';
import { fitRegimes } from './fit-regimes.js';
import { excessReturnsOf, observationsOf } from './infer.js';

/** Fewer years than this hold too few swings of rates, and too few spells of each regime. */
const LEAST_YEARS = 10;

/** Equity's shocks are independent of the rates', so the two are fitted apart. */
export function estimate(structure: Structure, history: History): Calibration {
  const steps = stepsPerYear(history.frequency);
  checkLength(history, LEAST_YEARS * steps);
  const observations = observationsOf(structure, history);
  checkVaries(structure.short_rate, changesOf(observations.shortRate));
  checkVaries(structure.bond_yield, changesOf(observations.bondYield));
  for (const index of [structure.prices, structure.equity]) checkVaries(index, logGrowthOf(history, index));

  const rates = fitRates(structure, observations);
  const regimes = fitRegimes(structure, excessReturnsOf(structure, history), steps);
  return {
    parameters: [
      ...rates.parameters,
      ...regimes.parameters,
      row(structure.equity, 'log_likelihood', regimes.logLikelihood),
      row(MODEL, 'log_likelihood', rates.logLikelihood + regimes.logLikelihood),
      row(MODEL, 'observations', history.months.length - 1),
    ],
    warnings: [...rates.warnings, ...regimes.warnings],
  };
}
