import {
  copy,
  divide,
  fill,
  fuse,
  lessProduct,
  linear,
  multiply,
  multiplyAdd,
  type Row,
  squareRoot,
} from './kernels.js';
import type { Matrix } from './matrix.js';
import { newRow, newRows, rowAfter } from './rows.js';

/** Q <- (1 - alpha - beta) target + alpha e e' + beta Q, where e is normal with the correlations of Q (Engle 2002). */
export interface Dcc {
  alpha: number;
  beta: number;
  target: Matrix;
}

/** A matrix Q for each lane. Unlike `Covariances` it is in double precision, and its draws have unit variance. */
export class DynamicCorrelations {
  /** Lower triangles: Q, and its Cholesky factor. */
  private readonly q: Row[][];
  private readonly root: Row[][];
  private readonly scratch = newRow();

  constructor(
    private readonly dcc: Dcc,
    private readonly start: Matrix,
  ) {
    this.q = start.map((_, i) => newRows(i + 1));
    this.root = start.map((_, i) => newRows(i + 1));
  }

  reset(): void {
    const { q, start } = this;
    for (let i = 0; i < q.length; i++) for (let j = 0; j <= i; j++) fill(q[i][j], start[i][j]);
  }

  /** Correlates consecutive rows of independent normals into `out`, and moves Q on. */
  draw(out: Row[], normals: Row): void {
    const { q, root, scratch } = this;
    const { alpha, beta, target } = this.dcc;
    for (const i of q.keys()) {
      fuse(() => {
        this.factorColumn(i);
        multiply(out[i], root[i][0], normals);
        for (let j = 1; j <= i; j++) multiplyAdd(out[i], root[i][j], rowAfter(normals, j), out[i]);
        squareRoot(scratch, q[i][i]);
        divide(out[i], out[i], scratch);
        for (let j = 0; j <= i; j++) {
          multiply(scratch, out[i], out[j]);
          linear(q[i][j], beta, q[i][j], alpha, scratch, (1 - alpha - beta) * target[i][j]);
        }
      });
    }
  }

  private factorColumn(j: number): void {
    const { q, root } = this;
    for (let i = j; i < q.length; i++) {
      const entry = root[i][j];
      copy(entry, q[i][j]);
      for (let k = 0; k < j; k++) lessProduct(entry, entry, root[i][k], root[j][k]);
      if (i === j) squareRoot(entry, entry);
      else divide(entry, entry, root[j][j]);
    }
  }
}
