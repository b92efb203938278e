import type { MarketSettings } from '../../schemas/market.js';
import type { History } from './history.js';
import { calibrate as lognormal } from './lognormal/calibrate.js';
import type { Calibration, Parameter } from './parameters.js';
import { calibrate as regimeSwitching } from './regime-switching/calibrate.js';
import { calibrate as twoLayerDcc } from './two-layer-dcc/calibrate.js';
import { calibrate as varNelsonSiegel } from './var-nelson-siegel/calibrate.js';
import { calibrate as veqcGarch } from './veqc-garch/calibrate.js';

/** A market's settings, less the name of its parameters file. */
export type FitSettings<Settings = MarketSettings> = Settings extends unknown ? Omit<Settings, 'parameters'> : never;

/** A model's whole parameters table: from the `given` rows if there are any, and otherwise from the history. */
export function calibrate(settings: FitSettings, history?: History, given?: Parameter[]): Calibration {
  switch (settings.model) {
    case 'veqc-garch':
      return veqcGarch(settings, history, given);
    case 'regime-switching':
      return regimeSwitching(settings, history, given);
    case 'lognormal':
      return lognormal(settings, history, given);
    case 'var-nelson-siegel':
      return varNelsonSiegel(settings, history, given);
    case 'two-layer-dcc':
      return twoLayerDcc(settings, history, given);
  }
}
