import { Combination } from './combination.js';
import { copy, fill, type Row } from './kernels.js';
import type { Matrix, Vector } from './matrix.js';
import { newRows } from './rows.js';

/** x(t) = intercepts + the sum over k from 0 of slopes[k] x(t - k) + u(t). slopes[0] holds no circle. */
export interface Autoregression {
  intercepts: Vector;
  /** [lag][equation][variable] */
  slopes: Matrix[];
}

export const orderOf = ({ slopes }: Autoregression): number => slopes.length - 1;

/** An autoregression on a block of scenarios. Fill `innovations`, and then `advance`. */
export class AutoregressionRows {
  readonly values: Row[];
  readonly innovations: Row[];
  private readonly lags: Row[][];
  private readonly shifts: [to: Row, from: Row][] = [];
  private readonly equations: Combination[];

  /** `start` is [lag][variable], from x(0) back. */
  constructor(
    { intercepts, slopes }: Autoregression,
    private readonly start: Matrix,
  ) {
    this.lags = slopes.map(() => newRows(intercepts.length));
    this.values = this.lags[0];
    this.innovations = newRows(intercepts.length);
    for (let lag = slopes.length - 1; lag > 0; lag--) {
      for (const j of intercepts.keys()) {
        const isRead = slopes.slice(lag).some((matrix) => matrix.some((row) => row[j] !== 0));
        if (isRead) this.shifts.push([this.lags[lag][j], this.lags[lag - 1][j]]);
      }
    }
    this.equations = recursiveOrder(slopes[0]).map((i) => {
      const weights = [1, ...slopes.flatMap((matrix) => matrix[i])];
      return new Combination(this.values[i], weights, [this.innovations[i], ...this.lags.flat()], intercepts[i]);
    });
  }

  reset(): void {
    const { start, lags } = this;
    for (let lag = 0; lag < start.length; lag++) {
      for (let i = 0; i < start[lag].length; i++) fill(lags[lag][i], start[lag][i]);
    }
  }

  advance(): void {
    for (const shift of this.shifts) copy(shift[0], shift[1]);
    for (const equation of this.equations) equation.apply();
  }
}

/** The equations, each after those whose values of the same step it reads. */
function recursiveOrder(slopes: Matrix): number[] {
  const order = new Set<number>();
  const visit = (i: number) => {
    for (const j of slopes.keys()) if (slopes[i][j] !== 0 && !order.has(j)) visit(j);
    order.add(i);
  };
  for (const i of slopes.keys()) visit(i);
  return [...order];
}
