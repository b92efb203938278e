import { keepErrors, nothingToFit } from '../given.js';
import type { History } from '../history.js';
import type { Calibration, Parameter } from '../parameters.js';
import type { Economy, Start, Structure } from './economy.js';
import { estimate } from './estimate.js';
import { adopt } from './given.js';
import { filterRegimes } from './hamilton.js';
import { excessReturnsOf, inferState, observationsOf } from './infer.js';
import { readStart, writeEconomy } from './table.js';
import { checkViews, type Settings, withViews } from './views.js';

/** The whole parameters table: from the `given` rows if there are any, and otherwise estimated from the history. */
export function calibrate(settings: Settings, history?: History, given?: Parameter[]): Calibration {
  checkViews(settings);
  if (given) {
    const economy = withViews(settings, adopt(settings, history, given));
    const start = history ? startAfter(settings, economy, history) : readStart(settings, given);
    return { parameters: keepErrors(writeEconomy(settings, economy, start), given), warnings: [] };
  }
  if (!history) throw nothingToFit();

  const fit = estimate(settings, history);
  const economy = withViews(settings, fit.economy);
  const rows = writeEconomy(settings, economy, startAfter(settings, economy, history));
  const statistics = fit.parameters.filter(({ term }) => term === 'log_likelihood' || term === 'observations');
  return { parameters: [...keepErrors(rows, fit.parameters), ...statistics], warnings: fit.warnings };
}

function startAfter(structure: Structure, { rates, regimes }: Economy, history: History): Start {
  return {
    state: inferState(structure, rates, observationsOf(structure, history)).map((rate) => rate[rate.length - 1]),
    firstRegime: filterRegimes(regimes, excessReturnsOf(structure, history)).firstRegime,
  };
}
