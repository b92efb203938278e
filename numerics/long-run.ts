import { Matrix as Dense, EigenvalueDecomposition, inverse } from 'ml-matrix';
import { type Autoregression, orderOf } from './autoregression.js';
import { type Matrix, multiply, squareMatrix, type Vector } from './matrix.js';

/** I less the sum of some matrices. */
const identityLess = (matrices: Matrix[]) =>
  squareMatrix(matrices[0].length, (i, j) => matrices.reduce((rest, matrix) => rest - matrix[i][j], Number(i === j)));

/** The stacked lags follow z(t) = constant + transition z(t - 1) + impact u(t). */
function companionOf(system: Autoregression): { transition: Dense; impact: Dense } {
  const size = system.intercepts.length;
  const stacked = size * orderOf(system);
  const within = inverse(new Dense(identityLess(system.slopes.slice(0, 1))));
  const transition = new Dense(squareMatrix(stacked, (i, j) => Number(i === j + size)));
  for (const [k, slopes] of system.slopes.slice(1).entries()) {
    transition.setSubMatrix(within.mmul(new Dense(slopes.map((row) => [...row]))), 0, k * size);
  }
  return { transition, impact: Dense.zeros(stacked, size).setSubMatrix(within, 0, 0) };
}

/** The moduli of the eigenvalues, largest first. */
export function eigenvalueModuli(matrix: Dense | number[][]): number[] {
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix);
  return realEigenvalues.map((real, i) => Math.hypot(real, imaginaryEigenvalues[i])).sort((a, b) => b - a);
}

/** The moduli of the roots, largest first. The system is stable if all are below one. */
export const rootsOf = (system: Autoregression): number[] => eigenvalueModuli(companionOf(system).transition);

/** Where a stable system rests without shocks, which is also its mean. */
export const steadyStateOf = ({ intercepts, slopes }: Autoregression): number[] =>
  multiply(inverse(new Dense(identityLess(slopes))).to2DArray(), intercepts);

export const interceptsFor = ({ slopes }: Autoregression, steadyState: Vector): number[] =>
  multiply(identityLess(slopes), steadyState);

/** Each variable's variance in the long run of a stable system, given the covariance of u. */
export function longRunVariances(system: Autoregression, covariance: Matrix): number[] {
  const { transition, impact } = companionOf(system);
  let total = impact.mmul(new Dense(covariance.map((row) => [...row]))).mmul(impact.transpose());
  // Each pass doubles the number of past steps in the sum.
  for (let power = transition; power.norm() > 1e-10; power = power.mmul(power)) {
    total = total.add(power.mmul(total).mmul(power.transpose()));
  }
  return total.diag().slice(0, system.intercepts.length);
}

/** What one innovation u at step 0 adds to each variable: [step][variable]. */
export function responsesTo(system: Autoregression, innovation: Vector, steps: number): number[][] {
  const { transition, impact } = companionOf(system);
  const matrix = transition.to2DArray();
  const path = [multiply(impact.to2DArray(), innovation)];
  for (let step = 0; step < steps; step++) path.push(multiply(matrix, path[step]));
  return path.map((stacked) => stacked.slice(0, innovation.length));
}
