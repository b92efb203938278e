import { nothingToFit } from '../given.js';
import type { History } from '../history.js';
import type { Calibration, Parameter } from '../parameters.js';
import { estimate } from './estimate.js';
import { adopt } from './given.js';
import { checkSettings, type Settings } from './settings.js';

/** The whole parameters table: from the `given` rows if there are any, and otherwise estimated from the history. */
export function calibrate(
  settings: Settings,
  history: History | undefined,
  given: Parameter[] | undefined,
): Calibration {
  checkSettings(settings);
  if (given) return adopt(settings, history, given);
  if (history) return estimate(settings, history);
  throw nothingToFit();
}
