import { cholesky, crossProducts, type Matrix, solveCholesky, sumOfProducts, type Vector } from './matrix.js';
import { centred } from './statistics.js';

export interface Regression {
  coefficients: number[];
  stdErrors: number[];
  residuals: Float64Array;
  /** The residuals' standard deviation, allowing for the coefficients fitted. */
  deviation: number;
  rSquared: number;
}

export function residualsOf(response: Float64Array, regressors: Float64Array[], coefficients: Vector): Float64Array {
  const residuals = response.slice();
  for (const [k, regressor] of regressors.entries()) {
    for (let t = 0; t < residuals.length; t++) residuals[t] -= coefficients[k] * regressor[t];
  }
  return residuals;
}

/** Ordinary least squares on regressors that are not collinear. An intercept is a regressor of ones. */
export function leastSquares(regressors: Float64Array[]): (response: Float64Array) => Regression {
  const factor = cholesky(crossProducts(regressors));
  if (!factor) throw new RangeError('Cannot regress on collinear series.');
  const precisions = inverseDiagonal(factor);
  return (response) => {
    const moments = regressors.map((regressor) => sumOfProducts(regressor, response));
    const coefficients = solveCholesky(factor, moments);
    const residuals = residualsOf(response, regressors, coefficients);
    const deviations = centred(response);
    const unexplained = sumOfProducts(residuals, residuals);
    const deviation = Math.sqrt(unexplained / (response.length - regressors.length));
    const stdErrors = precisions.map((entry) => deviation * Math.sqrt(entry));
    return {
      coefficients,
      stdErrors,
      residuals,
      deviation,
      rSquared: 1 - unexplained / sumOfProducts(deviations, deviations),
    };
  };
}

function inverseDiagonal(factor: Matrix): number[] {
  const zeros = factor.map(() => 0);
  return zeros.map((_, i) => solveCholesky(factor, zeros.with(i, 1))[i]);
}
