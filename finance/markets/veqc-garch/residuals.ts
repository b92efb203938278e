import { meanProducts } from '../../../numerics/matrix.js';
import { recordOf } from '../../../schemas/records.js';
import type { History } from '../history.js';
import type { Parameter } from '../parameters.js';
import { residualsOf, sampleOf, takeLogs } from './sample.js';
import type { Settings } from './settings.js';
import { readSystem } from './table.js';

export function standardResiduals(settings: Settings, parameters: Parameter[], history: History): History['series'] {
  const system = readSystem(settings, parameters);
  const { arch, garch, omega } = system;
  const residuals = residualsOf(sampleOf(takeLogs(settings, history, system.shift), system), system);
  const start = meanProducts(residuals);
  return recordOf(system.factors, (_, i) => {
    let variance = start[i][i];
    return residuals[i].map((residual) => {
      const standard = residual / Math.sqrt(variance);
      variance = (arch[i] * residual) ** 2 + garch[i] ** 2 * variance + omega[i][i];
      return standard;
    });
  });
}
