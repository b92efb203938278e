import { addScaled, affine, fill, linear, type Row } from './kernels.js';
import { loadingsOf } from './loadings.js';
import type { Matrix, Vector } from './matrix.js';
import { rowAfter } from './rows.js';

/** out = constant + the sum of each weight times its row, in as few passes as it takes. `out` may be the first row. */
export class Combination {
  private readonly weights: number[];
  private readonly rows: Row[];

  constructor(
    private readonly out: Row,
    weights: Vector,
    rows: readonly Row[],
    private readonly constant = 0,
  ) {
    this.weights = weights.filter((weight) => weight !== 0);
    this.rows = rows.filter((_, i) => weights[i] !== 0);
  }

  apply(): void {
    const { out, weights, rows, constant } = this;
    if (rows.length === 0) fill(out, constant);
    else if (rows.length === 1) affine(out, weights[0], rows[0], constant);
    else linear(out, weights[0], rows[0], weights[1], rows[1], constant);
    for (let i = 2; i < rows.length; i++) addScaled(out, weights[i], rows[i], out);
  }
}

/** Each row of `out` as a normal with its deviation and these correlations, from consecutive rows of independent ones. */
export function correlated(out: Row[], deviations: Vector, correlations: Matrix, normals: Row): Combination[] {
  const rows = deviations.map((_, j) => rowAfter(normals, j));
  return loadingsOf(correlations).map((loadings, i) => {
    const weights = loadings.map((loading) => deviations[i] * loading);
    return new Combination(out[i], weights, rows);
  });
}
