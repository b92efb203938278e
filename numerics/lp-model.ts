import type { ModelData } from 'highs';

/** constant + sum(coefficients[k] x[columns[k]]). A column may come more than once. */
export interface Linear {
  readonly columns: readonly number[];
  readonly coefficients: readonly number[];
  readonly constant: number;
}

/** A single variable, which is also an expression. */
export interface Column extends Linear {
  readonly index: number;
}

export const fixed = (constant: number): Linear => ({ columns: [], coefficients: [], constant });

export const times = (factor: number, { columns, coefficients, constant }: Linear): Linear => ({
  columns,
  coefficients: coefficients.map((coefficient) => factor * coefficient),
  constant: factor * constant,
});

export function total(terms: readonly Linear[]): Linear {
  const whole = { columns: [] as number[], coefficients: [] as number[], constant: 0 };
  for (const { columns, coefficients, constant } of terms) {
    for (let k = 0; k < columns.length; k++) {
      whole.columns.push(columns[k]);
      whole.coefficients.push(coefficients[k]);
    }
    whole.constant += constant;
  }
  return whole;
}

export const plus = (...terms: Linear[]): Linear => total(terms);

export const minus = (from: Linear, taken: Linear): Linear => plus(from, times(-1, taken));

export function evaluate({ columns, coefficients, constant }: Linear, values: Float64Array): number {
  return columns.reduce((sum, column, k) => sum + coefficients[k] * values[column], constant);
}

/** The named columns and rows of a large sparse programme, gathered so that the solver takes them in one call. */
export class SparseModel {
  readonly columnNames: string[] = [];
  readonly rowNames: string[] = [];
  private readonly columnLower: number[] = [];
  private readonly columnUpper: number[] = [];
  private readonly rowLower: number[] = [];
  private readonly rowUpper: number[] = [];
  private readonly starts = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];
  /** By column, where in `indices` it last came. */
  private readonly latest: number[] = [];

  column(name: string, lower = 0, upper = Infinity): Column {
    const index = this.columnNames.push(name) - 1;
    this.columnLower.push(lower);
    this.columnUpper.push(upper);
    this.latest.push(-1);
    return { index, columns: [index], coefficients: [1], constant: 0 };
  }

  /** Each of these three adds a row, and gives its position. */
  atLeast(name: string, left: Linear, right: Linear): number {
    return this.row(name, minus(left, right), 0, Infinity);
  }

  atMost(name: string, left: Linear, right: Linear): number {
    return this.row(name, minus(left, right), -Infinity, 0);
  }

  equal(name: string, left: Linear, right: Linear): number {
    return this.row(name, minus(left, right), 0, 0);
  }

  /** An expression's coefficient on every column. */
  dense({ columns, coefficients }: Linear): Float64Array {
    const costs = new Float64Array(this.columnNames.length);
    for (let k = 0; k < columns.length; k++) costs[columns[k]] += coefficients[k];
    return costs;
  }

  /** As HiGHS takes it, with `objective` to be minimised. */
  data(objective: Linear) {
    const size = { numRows: this.rowNames.length, numCols: this.columnNames.length };
    return {
      ...size,
      offset: objective.constant,
      colCost: this.dense(objective),
      colLower: Float64Array.from(this.columnLower),
      colUpper: Float64Array.from(this.columnUpper),
      rowLower: Float64Array.from(this.rowLower),
      rowUpper: Float64Array.from(this.rowUpper),
      matrix: {
        ...size,
        format: 'csr',
        starts: Int32Array.from(this.starts),
        indices: Int32Array.from(this.indices),
        values: Float64Array.from(this.values),
      },
    } satisfies ModelData;
  }

  private row(name: string, { columns, coefficients, constant }: Linear, lower: number, upper: number): number {
    const { indices, values, latest } = this;
    const start = indices.length;
    for (let k = 0; k < columns.length; k++) {
      const column = columns[k];
      if (latest[column] >= start) values[latest[column]] += coefficients[k];
      else if (coefficients[k] !== 0) {
        latest[column] = indices.push(column) - 1;
        values.push(coefficients[k]);
      }
    }
    this.starts.push(indices.length);
    this.rowLower.push(lower - constant);
    this.rowUpper.push(upper - constant);
    return this.rowNames.push(name) - 1;
  }
}
