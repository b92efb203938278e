import { orderOf } from '../../../numerics/autoregression.js';
import { residualsOf } from '../../../numerics/least-squares.js';
import { recordOf } from '../../../schemas/records.js';
import type { History } from '../history.js';
import { lagged } from '../lags.js';
import type { Parameter } from '../parameters.js';
import { observe, regressorsOf } from './observe.js';
import { decayIn, readVar, type Structure } from './table.js';

export function standardResiduals(structure: Structure, parameters: Parameter[], history: History): History['series'] {
  const system = readVar(structure, parameters);
  const { names, intercepts, slopes, deviations } = system;
  const { series } = observe(structure, decayIn(parameters), history);
  const order = orderOf(system);
  const regressors = regressorsOf(series, order);
  return recordOf(names, (_, i) => {
    const coefficients = slopes.slice(1).flatMap((matrix) => matrix[i]);
    const unexplained = residualsOf(lagged(series[i], 0, order), regressors, coefficients);
    return unexplained.map((value) => (value - intercepts[i]) / deviations[i]);
  });
}
