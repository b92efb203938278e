import fc from 'fast-check';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import {
  cholesky,
  crossProducts,
  dependentVariables,
  invertInPlace,
  multiply,
  ridgedCholesky,
  solveCholesky,
  squareMatrix,
} from '../../numerics/matrix.js';

const positiveDefinite = fc
  .integer({ min: 1, max: 7 })
  .chain((size) => fc.array(fc.integer({ min: -30, max: 30 }), { minLength: size * size, maxLength: size * size }))
  .map((entries) => {
    const size = Math.sqrt(entries.length);
    const root = Matrix.from1DArray(size, size, entries).div(10);
    return root.mmul(root.transpose()).add(Matrix.eye(size)).to2DArray();
  });

const forAll = (check: (matrix: number[][]) => void) => fc.assert(fc.property(positiveDefinite, check), { seed: 1 });
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 9));

describe('a positive definite matrix', () => {
  it('is the product of its Cholesky factor and the transpose', () => {
    forAll((matrix) => {
      const factor = new Matrix(cholesky(matrix) ?? []);
      expect(factor.mmul(factor.transpose()).to1DArray()).toEqual(near(matrix.flat()));
    });
  });

  it('gives back the vector that it multiplied', () => {
    forAll((matrix) => {
      const vector = matrix.map((_, i) => i - 2);
      expect(solveCholesky(ridgedCholesky(matrix), multiply(matrix, vector))).toEqual(near(vector));
    });
  });

  it('has the inverse and determinant that ml-matrix finds', () => {
    forAll((matrix) => {
      const flat = Float64Array.from(matrix.flat());
      expect(invertInPlace(flat, matrix.length)).toBeCloseTo(Math.log(determinant(matrix)), 9);
      expect([...flat]).toEqual(near(inverse(matrix).to1DArray()));
    });
  });

  it('has a log-determinant even when the determinant underflows', () => {
    const tiny = Float64Array.from(squareMatrix(40, (i, j) => (i === j ? 1e-12 : 0)).flat());
    expect(invertInPlace(tiny, 40)).toBeCloseTo(40 * Math.log(1e-12), 9);
  });

  it('has no dependent variables', () => {
    forAll((matrix) => {
      expect(dependentVariables(matrix)).toEqual([]);
    });
  });
});

describe('a matrix that is not positive definite', () => {
  const indefinite = squareMatrix(2, (i, j) => (i === j ? 1 : 2));

  it('has no Cholesky factor and no log-determinant', () => {
    expect(cholesky(indefinite)).toBeUndefined();
    expect(invertInPlace(Float64Array.from(indefinite.flat()), 2)).toBeNaN();
  });

  it('can be factored with a ridge, unless it holds a NaN', () => {
    expect(ridgedCholesky(indefinite).flat().every(Number.isFinite)).toBe(true);
    expect(() => ridgedCholesky([[NaN]])).toThrow(RangeError);
  });

  it('names the variables at fault, and no bystander', () => {
    const [a, b, c] = [Float64Array.of(1, 2, 0, 1), Float64Array.of(3, -1, 2, 5), Float64Array.of(0, 1, 4, -2)];
    expect(dependentVariables(crossProducts([a, b, c, a.map((value, t) => value - 2 * c[t])]))).toEqual([0, 2, 3]);
  });
});
