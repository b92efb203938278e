import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Covariances } from '../../numerics/covariances.js';
import { recordStep } from '../../numerics/kernels.js';
import { cholesky, dot, multiply, squareMatrix } from '../../numerics/matrix.js';
import { LANES } from '../../numerics/paths.js';
import { constantRow, lanesOf, newRows, withRows } from '../../numerics/rows.js';
import { LANE_NUMBERS, normalsOf, rowOf, valuesOf } from './lanes.js';

const UNCHANGED = () => [0, 1, 0];
const laneIn = (values, lane, size) => Array.from({ length: size }, (_, i) => values[i * LANES + lane]);
const productOf = (rows) => squareMatrix(rows.length, (i, j) => dot(rows[i], rows[j]));
const deviationsOf = (size) => Array.from({ length: size }, (_, i) => 10 ** (-1 - (i % 4)));

function equicorrelated(size, correlation) {
  const deviations = deviationsOf(size);
  return squareMatrix(size, (i, j) => deviations[i] * deviations[j] * (i === j ? 1 : correlation));
}

/** For each lane, `rank` common factors and an own variance of about `own` times theirs. */
function randomMatrices(size, rank, own, seed) {
  const [draws, deviations] = [normalsOf(size * rank, { seed }), deviationsOf(size)];
  return LANE_NUMBERS.map((lane) => {
    const loadings = deviations.map((_, i) => laneIn(draws.subarray(i * rank * LANES), lane, rank));
    return productOf(loadings).map((row, i) =>
      row.map((entry, j) => deviations[i] * deviations[j] * entry * (i === j ? 1 + own : 1)),
    );
  });
}

/** [lane]: the factor that the kernel applies, read off from its response to each unit vector. */
function factorsOf(matrices) {
  const size = matrices[0].length;
  return withRows(() => {
    const [covariances, out] = [new Covariances(size), newRows(size)];
    covariances.set((i, j) => rowOf(matrices.map((matrix) => matrix[i][j])));
    const columns = matrices[0].map((_, j) => {
      covariances.draw(
        out,
        rowOf(
          Array(size * LANES)
            .fill(0)
            .fill(1, j * LANES, (j + 1) * LANES),
        ),
        UNCHANGED,
      );
      return valuesOf(out[0], size);
    });
    return matrices.map((_, lane) => squareMatrix(size, (i, j) => columns[j][i * LANES + lane]));
  });
}

/** The greatest error in the covariance of the shocks, on the scale of a correlation. */
function covarianceError(matrices) {
  const errors = factorsOf(matrices).flatMap((factor, lane) => {
    const given = matrices[lane];
    return productOf(factor).flatMap((row, i) =>
      row.map((entry, j) => Math.abs(entry - given[i][j]) / Math.sqrt(given[i][i] * given[j][j])),
    );
  });
  return errors.reduce((worst, error) => Math.max(worst, error));
}

describe('the Cholesky factor', () => {
  it('reproduces a different matrix in each lane, of any size', () => {
    const property = fc.property(fc.integer({ min: 1, max: 12 }), fc.nat(), (size, seed) => {
      expect(covarianceError(randomMatrices(size, size, 0.01, seed))).toBeLessThan(1.5e-6);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it.each([1e-4, 1e-6, 1e-7, 0])('reproduces matrices of any rank with own variances of %d', (own) => {
    for (const size of [7, 12]) {
      for (const rank of [1, 2, 3, 4, 6]) {
        expect(covarianceError(randomMatrices(size, rank, own, rank))).toBeLessThan(1.5e-6);
      }
    }
  });

  it('gives a variable with no variance no shock, and leaves the others theirs', () => {
    const matrix = [
      [0, 0, 0, 0],
      [0, 4, 0, 2],
      [0, 0, 0, 0],
      [0, 2, 0, 10],
    ];
    const [factor] = factorsOf([matrix]);
    expect(productOf(factor)).toEqual(matrix.map((row) => row.map((entry) => entry && expect.closeTo(entry, 4))));
  });

  it.each([NaN, Infinity, -1])('never hides a variance of %d, nor lets it reach another lane', (fault) => {
    const matrices = randomMatrices(3, 3, 0.1, 1);
    const spoilt = factorsOf(matrices.with(5, matrices[5].with(1, matrices[5][1].with(1, fault))));
    expect(Number.isFinite(spoilt[5][1][1])).toBe(false);
    expect(spoilt.toSpliced(5, 1)).toEqual(factorsOf(matrices).toSpliced(5, 1));
  });

  it('works in place, and writes nothing beyond its own rows', () => {
    withRows(() => {
      const [covariances, guard, out] = [new Covariances(5), constantRow(7), newRows(5)];
      const [normals, matrix] = [newRows(5), equicorrelated(5, 0.5)];
      covariances.fill((i, j) => matrix[i][j]);
      lanesOf(normals[0], 5).set(normalsOf(5));
      covariances.draw(out, normals[0], UNCHANGED);
      covariances.draw(normals, normals[0], UNCHANGED);
      expect(valuesOf(normals[0], 5)).toEqual(valuesOf(out[0], 5));
      expect(valuesOf(guard)).toEqual(Array(LANES).fill(7));
    });
  });
});

describe('1,000 steps of the recursion', () => {
  const SIZE = 7;

  /** The greatest gap between a shock and its twin in double precision, in that shock's standard deviations. */
  function shockError(correlation, arch, garch) {
    const start = equicorrelated(SIZE, correlation);
    const omega = start.map((row) => row.map((entry) => entry * (1 - arch - garch)));
    const draws = normalsOf(1000 * SIZE);
    const plain = LANE_NUMBERS.map(() => start.map((row) => [...row]));
    return withRows(() => {
      const [covariances, shocks] = [new Covariances(SIZE), newRows(SIZE)];
      const draw = recordStep(() => covariances.draw(shocks, shocks[0], (i, j) => [arch, garch, omega[i][j]]));
      covariances.fill((i, j) => start[i][j]);
      let worst = 0;
      for (let step = 0; step < 1000; step++) {
        const normals = draws.subarray(step * SIZE * LANES, (step + 1) * SIZE * LANES);
        lanesOf(shocks[0], SIZE).set(normals);
        draw();
        const found = lanesOf(shocks[0], SIZE);
        for (const [lane, h] of plain.entries()) {
          const u = multiply(cholesky(h), laneIn(normals, lane, SIZE));
          for (let i = 0; i < SIZE; i++) {
            worst = Math.max(worst, Math.abs(found[i * LANES + lane] - u[i]) / Math.sqrt(h[i][i]));
            for (let j = 0; j <= i; j++) h[i][j] = arch * u[i] * u[j] + garch * h[i][j] + omega[i][j];
          }
        }
      }
      return worst;
    });
  }

  it.each([
    [0.5, 0.1, 0.85, 3e-5],
    [0.5, 0.05, 0.945, 2e-4],
    [0.99, 0.1, 0.85, 3e-4],
    [0.9999, 0.1, 0.85, 3e-3],
    [0.99999999, 0.1, 0.85, 0.03],
    [0.99999999, 0.05, 0.945, 0.1],
  ])(
    'at correlation %d, with weights %d and %d, keep every shock within %d of a deviation',
    (correlation, arch, garch, bound) => {
      expect(shockError(correlation, arch, garch)).toBeLessThan(bound);
    },
  );
});
