/** Small dense matrices as arrays of rows, with no imports, so that simulation workers load them for nothing. */
export type Vector = readonly number[];
export type Matrix = readonly Vector[];

export function squareMatrix(size: number, entry: (row: number, column: number) => number): number[][] {
  const indices = [...Array(size).keys()];
  return indices.map((row) => indices.map((column) => entry(row, column)));
}

export const identity = (size: number): number[][] => squareMatrix(size, (i, j) => Number(i === j));

export const submatrix = (matrix: Matrix, kept: Vector): number[][] =>
  kept.map((row) => kept.map((column) => matrix[row][column]));

export function dot(left: Vector, right: Vector): number {
  let sum = 0;
  for (let i = 0; i < left.length; i++) sum += left[i] * right[i];
  return sum;
}

export const multiply = (matrix: Matrix, vector: Vector): number[] => matrix.map((row) => dot(row, vector));

export const difference = (to: Vector, from: Vector): number[] => to.map((value, i) => value - from[i]);

export function product(left: Matrix, right: Matrix): number[][] {
  return left.map((row) => {
    const sums = right[0].slice().fill(0);
    for (let k = 0; k < row.length; k++) {
      if (row[k] !== 0) for (let j = 0; j < sums.length; j++) sums[j] += row[k] * right[k][j];
    }
    return sums;
  });
}

const transpose = (matrix: Matrix) => matrix[0].map((_, j) => matrix.map((row) => row[j]));

/** The covariance of `map` x. */
export const mappedCovariance = (map: Matrix, covariance: Matrix): number[][] =>
  product(map, transpose(product(map, covariance)));

/** `dot` for long series. One function that saw both kinds of array would be compiled to run several times slower. */
export function sumOfProducts(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < left.length; i++) sum += left[i] * right[i];
  return sum;
}

/** The sum of products of every pair of series. */
export function crossProducts(series: readonly Float64Array[]): number[][] {
  const lower = series.map((left, i) => series.slice(0, i + 1).map((right) => sumOfProducts(left, right)));
  return squareMatrix(series.length, (i, j) => (j <= i ? lower[i][j] : lower[j][i]));
}

/** The covariance of series whose mean is zero by assumption. */
export const meanProducts = (series: readonly Float64Array[]): number[][] =>
  crossProducts(series).map((row) => row.map((sum) => sum / series[0].length));

/** A pivot below this share of its diagonal entry is rounding error. */
const SINGULAR = 1e-12;

/** The rows of the Cholesky factor that come before the first pivot to fail. */
function choleskyRows(matrix: Matrix, tolerance: number): number[][] {
  const factor: number[][] = [];
  for (const [i, entries] of matrix.entries()) {
    const row = entries.slice().fill(0);
    let pivot = entries[i];
    for (let j = 0; j < i; j++) {
      const above = factor[j];
      let rest = entries[j];
      for (let k = 0; k < j; k++) rest -= row[k] * above[k];
      row[j] = rest / above[j];
      pivot -= row[j] * row[j];
    }
    if (!(pivot > tolerance * entries[i])) break;
    row[i] = Math.sqrt(pivot);
    factor.push(row);
  }
  return factor;
}

/** The lower triangular L with L L' = matrix, or undefined if the matrix is not positive definite. */
export function cholesky(matrix: Matrix): number[][] | undefined {
  const factor = choleskyRows(matrix, SINGULAR);
  return factor.length === matrix.length ? factor : undefined;
}

/** The Cholesky factor after adding to the diagonal the least power of ten that makes the matrix positive definite. */
export function ridgedCholesky(matrix: Matrix): number[][] {
  let factor = cholesky(matrix);
  for (let ridge = SINGULAR; !factor; ridge *= 10) {
    if (ridge === Infinity) throw new RangeError('Cannot factor a matrix whose entries are not finite.');
    factor = cholesky(matrix.map((row, i) => row.with(i, row[i] + ridge)));
  }
  return factor;
}

/** The x with L L' x = right. */
export function solveCholesky(factor: Matrix, right: Vector): number[] {
  const x = [...right];
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < i; j++) x[i] -= factor[i][j] * x[j];
    x[i] /= factor[i][i];
  }
  for (let i = x.length - 1; i >= 0; i--) {
    for (let j = i + 1; j < x.length; j++) x[i] -= factor[j][i] * x[j];
    x[i] /= factor[i][i];
  }
  return x;
}

/**
 * Variables whose covariance is not positive definite, though it would be without any one of them; none if the
 * whole matrix is. A variable counts as dependent when others leave less than `tolerance` of its variance unexplained.
 */
export function dependentVariables(covariance: Matrix, tolerance = SINGULAR): number[] {
  const fails = (kept: Vector) => choleskyRows(submatrix(covariance, kept), tolerance).length < kept.length;
  let culprits = [...covariance.keys()];
  if (!fails(culprits)) return [];
  for (const variable of culprits.toReversed()) {
    const others = culprits.filter((other) => other !== variable);
    if (fails(others)) culprits = others;
  }
  return culprits;
}

/**
 * Overwrites a symmetric `size` x `size` matrix, stored row by row, with its inverse, and returns the log of its
 * determinant: NaN if it is not positive definite. It allocates nothing, for use once per observation of a likelihood.
 */
export function invertInPlace(matrix: Float64Array, size: number): number {
  let determinant = 1;
  let logDeterminant = 0;
  for (let k = 0; k < size; k++) {
    const pivotRow = k * size;
    const pivot = matrix[pivotRow + k];
    if (!(pivot > 0)) return NaN;
    // A logarithm costs as much as a row, so take one only when the product nears the end of the range.
    determinant *= pivot;
    if (determinant < 1e-100 || determinant > 1e100) {
      logDeterminant += Math.log(determinant);
      determinant = 1;
    }
    const reciprocal = 1 / pivot;
    matrix[pivotRow + k] = 1;
    for (let j = 0; j < size; j++) matrix[pivotRow + j] *= reciprocal;
    for (let row = 0; row < size * size; row += size) {
      if (row === pivotRow) continue;
      const multiple = matrix[row + k];
      matrix[row + k] = 0;
      for (let j = 0; j < size; j++) matrix[row + j] -= multiple * matrix[pivotRow + j];
    }
  }
  return logDeterminant + Math.log(determinant);
}
