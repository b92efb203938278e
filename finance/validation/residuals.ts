import type { FitSettings } from '../markets/estimators.js';
import type { History } from '../markets/history.js';
import { standardResiduals as lognormal } from '../markets/lognormal/residuals.js';
import type { Parameter } from '../markets/parameters.js';
import { standardResiduals as regimeSwitching } from '../markets/regime-switching/residuals.js';
import { standardResiduals as twoLayerDcc } from '../markets/two-layer-dcc/residuals.js';
import { standardResiduals as varNelsonSiegel } from '../markets/var-nelson-siegel/residuals.js';
import { standardResiduals as veqcGarch } from '../markets/veqc-garch/residuals.js';

/** By factor: the history's one-step surprises, which are independent standard normals if the fitted model is true. */
export function standardResiduals(settings: FitSettings, parameters: Parameter[], history: History): History['series'] {
  switch (settings.model) {
    case 'veqc-garch':
      return veqcGarch(settings, parameters, history);
    case 'regime-switching':
      return regimeSwitching(settings, parameters, history);
    case 'lognormal':
      return lognormal(settings, history);
    case 'var-nelson-siegel':
      return varNelsonSiegel(settings, parameters, history);
    case 'two-layer-dcc':
      return twoLayerDcc(settings, parameters, history);
  }
}
