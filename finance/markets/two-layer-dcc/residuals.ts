import { standardScores } from '../../../numerics/statistics.js';
import { recordOf } from '../../../schemas/records.js';
import type { History } from '../history.js';
import type { Parameter } from '../parameters.js';
import { equationResiduals, standardised, variancesOf } from './filter.js';
import { observe } from './observe.js';
import { namesOf, type Structure } from './system.js';
import { readSystem } from './table.js';

export function standardResiduals(structure: Structure, parameters: Parameter[], history: History): History['series'] {
  const system = readSystem(structure, parameters);
  const residuals = equationResiduals(structure, system, observe(structure, history));
  return recordOf(namesOf(structure), (_, i) => {
    const weights = system.garch[i - structure.macro.length];
    return weights ? standardised(residuals[i], variancesOf(weights, residuals[i])) : standardScores(residuals[i]);
  });
}
