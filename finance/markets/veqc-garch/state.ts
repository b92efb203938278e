import { meanProducts } from '../../../numerics/matrix.js';
import { type Coefficients, unconditionalCovariance } from './coefficients.js';
import { type LogHistory, type LongRun, leastObservations, residualsOf, sampleOf } from './sample.js';
import type { VeqcSystem } from './system.js';

/** Where the history leaves the system. Only the rates are ever taken from a period that is left out. */
export function filterState(history: LogHistory, system: LongRun & Coefficients): VeqcSystem['start'] {
  const { arch, garch, omega, drift } = system;
  const sample = sampleOf(history, system);
  const residuals = residualsOf(sample, system);

  const isLongEnough = sample.observations >= leastObservations(residuals.length);
  let covariance = isLongEnough ? meanProducts(residuals) : unconditionalCovariance(system);
  for (let t = 0; t < sample.observations; t++) {
    const shocks = residuals.map((residual, i) => arch[i] * residual[t]);
    covariance = covariance.map((row, i) =>
      row.map((entry, j) => shocks[i] * shocks[j] + garch[i] * garch[j] * entry + omega[i][j]),
    );
  }

  const last = history.logs[0].length - 1;
  const isLastChangeKept = history.periods(1).includes(last);
  const change = history.logs.map((x, i) => (isLastChangeKept ? x[last] - x[last - 1] - drift[i] : 0));
  return { rates: history.lastRates, change, covariance };
}
