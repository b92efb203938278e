import type { Dcc } from '../../../numerics/dynamic-correlations.js';
import { residualsOf } from '../../../numerics/least-squares.js';
import type { Matrix } from '../../../numerics/matrix.js';
import { withIntercept } from '../regressions.js';
import { sidesOf } from './observe.js';
import { equationsOf, type Garch, persistenceOf, type Risk, type Structure, type System } from './system.js';

/**
 * The variance of each residual, and then of the next. The step before the sample is taken to have had the mean
 * square for both its variance and its squared shock (Fiorentini, Calzolari and Panattoni 1996).
 */
export function variancesOf(weights: Garch, residuals: Float64Array): Float64Array {
  const { sd, arch, asymmetry, garch } = weights;
  const persistence = persistenceOf(weights);
  const omega = (1 - persistence) * sd ** 2;
  let squares = 0;
  for (let t = 0; t < residuals.length; t++) squares += residuals[t] * residuals[t];
  const variances = new Float64Array(residuals.length + 1);
  variances[0] = omega + (persistence * squares) / residuals.length;
  for (let t = 0; t < residuals.length; t++) {
    const u = residuals[t];
    variances[t + 1] = omega + (u < 0 ? arch + asymmetry : arch) * u * u + garch * variances[t];
  }
  return variances;
}

export const standardised = (residuals: Float64Array, variances: Float64Array): Float64Array =>
  residuals.map((residual, t) => (variances[t] > 0 ? residual / Math.sqrt(variances[t]) : 0));

/** Moves Q, stored row by row, past the standardised shocks of step t. */
export function updateQ(q: Float64Array, { alpha, beta, target }: Dcc, shocks: Float64Array[], t: number): void {
  const size = shocks.length;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const entry = (1 - alpha - beta) * target[i][j] + alpha * shocks[i][t] * shocks[j][t] + beta * q[i * size + j];
      q[i * size + j] = entry;
      q[j * size + i] = entry;
    }
  }
}

/** [equation][period], the macro equations first. */
export const equationResiduals = (structure: Structure, system: System, series: Float64Array[]): Float64Array[] =>
  equationsOf(structure).map((equation, i) => {
    const { response, regressors } = sidesOf(structure, series, equation);
    return residualsOf(response, Object.values(withIntercept(regressors, response.length)), system.coefficients[i]);
  });

/** The risk of the step after each period that has a residual. */
export function filterRisk(structure: Structure, system: System, series: Float64Array[]): Risk[] {
  const { garch, dcc, extra } = system;
  const ofReturns = equationResiduals(structure, system, series).slice(structure.macro.length);
  const residuals = ofReturns.map((values, i) => {
    // History cannot split a residual from its extra shock, so the GARCH shock is given its share of the variance.
    const share = extra[i] > 0 ? garch[i].sd / Math.hypot(garch[i].sd, extra[i]) : 1;
    return values.map((residual) => share * residual);
  });
  const variances = residuals.map((values, i) => variancesOf(garch[i], values));
  const shocks = residuals.map((values, i) => standardised(values, variances[i]));
  const q = Float64Array.from(dcc.target.flat());
  const unpacked = (): Matrix => shocks.map((_, i) => [...q.subarray(i * shocks.length, (i + 1) * shocks.length)]);
  return Array.from(shocks[0], (_, t) => {
    updateQ(q, dcc, shocks, t);
    return { deviations: variances.map((values) => Math.sqrt(values[t + 1])), q: unpacked() };
  });
}
