import { kernel } from './fusion/tape.js';
import { addScaled, copy, fill, fuse, lessProduct, linear, multiply, multiplyAdd, type Row } from './kernels.js';
import { newSingleRows, rowAfter } from './rows.js';

type Entry<T> = (i: number, j: number) => T;

/**
 * Each variance gains this share before it is factored, because rounding makes a nearly singular matrix indefinite.
 * A floor on the pivots is not enough: each later line would divide the error by it, and square the result.
 */
const RIDGE = 1e-6;

/** The root of a pivot p, of a variable whose variance is v. */
const rootOfPivot = kernel('pv', (f, p, v) => f.sqrt(f.max(p, f.multiply(RIDGE / 2, v))));

/** 1 / that root. Where the pivot is rounding error even so, or the variance is 0, later lines take nothing from it. */
const inverseOfRoot = kernel('rpv', (f, r, p, v) => f.and(f.divide(1, r), f.less(f.multiply(RIDGE / 2, v), p)));

/**
 * A covariance matrix H for each lane, in single precision: twice the lanes to an instruction, where most of a step's
 * time goes. It only scales random shocks, whose own noise is a million times its rounding.
 */
export class Covariances {
  /** Lower triangles: H, and its Cholesky factor. */
  private readonly matrix: Row[][];
  private readonly root: Row[][];
  private readonly draws: Row[];
  private readonly shocks: Row[];
  private readonly scratch = newSingleRows(2);

  constructor(size: number) {
    const triangle = () => Array.from({ length: size }, (_, i) => newSingleRows(i + 1));
    [this.matrix, this.root] = [triangle(), triangle()];
    [this.draws, this.shocks] = [newSingleRows(size), newSingleRows(size)];
  }

  /** Gives every lane the same matrix. */
  fill(entry: Entry<number>): void {
    for (const [i, line] of this.matrix.entries()) for (const [j, row] of line.entries()) fill(row, entry(i, j));
  }

  /** `entry` is asked for each j <= i, and may return the same row each time. */
  set(entry: Entry<Row>): void {
    for (const [i, line] of this.matrix.entries()) for (const [j, row] of line.entries()) copy(row, entry(i, j));
  }

  /** u = chol(H) normals, in `out`. Then H[i][j] = a u[i] u[j] + b H[i][j] + c, for the coefficients of `recursion`. */
  draw(out: Row[], normals: Row, recursion: Entry<[a: number, b: number, c: number]>): void {
    const { matrix, root, draws, shocks } = this;
    const [product] = this.scratch;
    for (const j of matrix.keys()) {
      // A column of the factor is the last use of that line of H, and gives the shock that moves the line on.
      fuse(() => {
        this.factorColumn(j);
        copy(draws[j], rowAfter(normals, j));
        multiply(shocks[j], root[j][0], draws[0]);
        for (let k = 1; k <= j; k++) multiplyAdd(shocks[j], root[j][k], draws[k], shocks[j]);
        copy(out[j], shocks[j]);
        for (const [k, entry] of matrix[j].entries()) {
          const [a, b, c] = recursion(j, k);
          if (a === 0 && b === 0) {
            fill(entry, c);
            continue;
          }
          multiply(product, shocks[j], shocks[k]);
          linear(entry, a, product, b, entry, c);
        }
      });
    }
  }

  private factorColumn(j: number): void {
    const { matrix, root } = this;
    const [pivot, inverse] = this.scratch;
    const unexplained = (out: Row, i: number) => {
      copy(out, matrix[i][j]);
      for (let k = 0; k < j; k++) lessProduct(out, out, root[i][k], root[j][k]);
    };
    unexplained(pivot, j);
    addScaled(pivot, RIDGE, matrix[j][j], pivot);
    rootOfPivot(root[j][j], pivot, matrix[j][j]);
    if (j + 1 < matrix.length) inverseOfRoot(inverse, root[j][j], pivot, matrix[j][j]);
    for (let i = j + 1; i < matrix.length; i++) {
      unexplained(root[i][j], i);
      multiply(root[i][j], root[i][j], inverse);
    }
  }
}
