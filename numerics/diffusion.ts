import { identity, type Matrix, mappedCovariance, product, squareMatrix } from './matrix.js';

/** x(t) is normal, with mean `propagator` x(0). */
export interface Transition {
  propagator: Matrix;
  covariance: Matrix;
}

/** Enough for the series to be exact to rounding over a time in which the drift moves x by at most a quarter. */
const TERMS = 14;

/**
 * The exact solution of dx = drift x dt + dW, where dW has the covariance `noise` dt. It sums the Taylor series over a
 * short time, and doubles that up. Nothing is divided by a rate of reversion, so equal and tiny rates lose no digits.
 */
export function transitionOf(drift: Matrix, noise: Matrix, time: number): Transition {
  const size = drift.length;
  const norm = Math.max(...drift.map((row) => row.reduce((sum, entry) => sum + Math.abs(entry), 0)));
  const doublings = Math.max(0, Math.ceil(Math.log2(4 * norm * time)));
  const short = time / 2 ** doublings;

  let propagator = identity(size);
  let covariance = squareMatrix(size, () => 0);
  for (let k = TERMS; k > 0; k--) {
    const [moved, spread] = [product(drift, propagator), product(drift, covariance)];
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        propagator[i][j] = Number(i === j) + (short / k) * moved[i][j];
        covariance[i][j] = (short / k) * (noise[i][j] + spread[i][j] + spread[j][i]);
      }
    }
  }
  for (let k = 0; k < doublings; k++) {
    const carried = mappedCovariance(propagator, covariance);
    covariance = covariance.map((row, i) => row.map((entry, j) => entry + carried[i][j]));
    propagator = product(propagator, propagator);
  }
  return { propagator, covariance };
}
