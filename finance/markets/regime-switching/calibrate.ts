import { stepsOf } from '../given.js';
import type { History } from '../history.js';
import type { Calibration, Parameter } from '../parameters.js';
import { sourceOf, withStatistics } from '../source.js';
import type { Economy, Start, Structure } from './economy.js';
import { estimate } from './estimate.js';
import { checkGiven } from './given.js';
import { filterRegimes } from './hamilton.js';
import { excessReturnsOf, inferState, observationsOf } from './infer.js';
import { readEconomy, readStart, writeEconomy } from './table.js';
import { checkViews, type Settings, withViews } from './views.js';

/** The whole parameters table: from the `given` rows if there are any, and otherwise estimated from the history. */
export function calibrate(settings: Settings, history?: History, given?: Parameter[]): Calibration {
  checkViews(settings);
  if (given) checkGiven(settings, given);
  const source = sourceOf(history, given, (past) => estimate(settings, past));
  const stepsPerYear = stepsOf(source.parameters, history);
  const economy = withViews(settings, { ...readEconomy(settings, source.parameters), stepsPerYear });
  const start = history ? startAfter(settings, economy, history) : readStart(settings, source.parameters);
  return { parameters: withStatistics(writeEconomy(settings, economy, start), source), warnings: source.warnings };
}

function startAfter(structure: Structure, { rates, regimes }: Economy, history: History): Start {
  return {
    state: inferState(structure, rates, observationsOf(structure, history)).map((rate) => rate[rate.length - 1]),
    firstRegime: filterRegimes(regimes, excessReturnsOf(structure, history)).firstRegime,
  };
}
