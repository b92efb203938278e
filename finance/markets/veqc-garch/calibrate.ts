import type { History } from '../history.js';
import type { Calibration, Parameter } from '../parameters.js';
import { nothingToFit } from '../source.js';
import { adopt } from './adopt.js';
import { estimate } from './estimate.js';
import { checkGiven } from './given.js';
import { checkSettings, type Settings } from './settings.js';

/**
 * The whole parameters table: from the `given` rows if there are any, and otherwise estimated from the history. Here
 * the views enter the fit, so a fit's rows are final.
 */
export function calibrate(settings: Settings, history?: History, given?: Parameter[]): Calibration {
  checkSettings(settings);
  if (given) {
    checkGiven(settings, given);
    return adopt(settings, history, given);
  }
  if (history) return estimate(settings, history);
  throw nothingToFit();
}
