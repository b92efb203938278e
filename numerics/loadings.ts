import { dot, type Matrix, squareMatrix } from './matrix.js';

/**
 * The lower triangular L with L L' = covariance, which unlike `cholesky`'s may be singular. A variable gets no shock of
 * its own when those before it leave less than `tolerance` of its variance unexplained.
 */
export function loadingsOf(covariance: Matrix, tolerance = 1e-12): number[][] {
  const loadings = squareMatrix(covariance.length, () => 0);
  for (const [i, row] of loadings.entries()) {
    for (let j = 0; j < i; j++) {
      if (loadings[j][j] > 0) row[j] = (covariance[i][j] - dot(row, loadings[j])) / loadings[j][j];
    }
    const unexplained = covariance[i][i] - dot(row, row);
    if (unexplained > tolerance * covariance[i][i]) row[i] = Math.sqrt(unexplained);
  }
  return loadings;
}

export const covarianceOf = (volatilities: readonly number[], correlations: Matrix): number[][] =>
  correlations.map((row, i) => row.map((correlation, j) => correlation * volatilities[i] * volatilities[j]));
