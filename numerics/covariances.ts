import { correlate, fill, type Row, setCovariance, updateCovariance } from './kernels.js';
import { newRow, newTable } from './rows.js';

type Entry<T> = (i: number, j: number) => T;

/** A covariance matrix H for each lane, kept to single precision. */
export class Covariances {
  private readonly triangle: [number, number][];
  private readonly packed: Row;
  private readonly scratch: Row;

  constructor(private readonly size: number) {
    this.triangle = Array.from({ length: size }, (_, i) =>
      Array.from({ length: i + 1 }, (_, j): [number, number] => [i, j]),
    ).flat();
    this.packed = newRow(this.triangle.length);
    this.scratch = newRow(this.triangle.length + size);
  }

  /** Gives every lane the same matrix. */
  fill(entry: Entry<number>): void {
    this.set((i, j) => {
      fill(this.scratch, entry(i, j));
      return this.scratch;
    });
  }

  /** `entry` is asked for each j <= i, and may return the same row each time. */
  set(entry: Entry<Row>): void {
    for (const [index, [i, j]] of this.triangle.entries()) setCovariance(this.packed, index, entry(i, j));
  }

  /** out[size] = chol(H) normals[size], with a Cholesky factor for each lane. */
  correlate(out: Row, normals: Row): void {
    correlate(out, this.packed, normals, this.size, this.scratch);
  }

  /** The table of coefficients for `update`. */
  recursion(coefficients: Entry<[a: number, b: number, c: number]>): Row {
    return newTable(this.triangle.flatMap(([i, j]) => coefficients(i, j)));
  }

  /** H[i][j] = a u[i] u[j] + b H[i][j] + c, for shocks u[size]. */
  update(shocks: Row, recursion: Row): void {
    updateCovariance(this.packed, shocks, this.size, recursion, this.scratch);
  }
}
