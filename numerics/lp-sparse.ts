import type { Highs, Model, OptionValue } from 'highs';
import { loadHighs, run, SolverError } from './lp.js';
import { type Column, fixed, type Linear, type SparseModel } from './lp-model.js';

export interface Optimum {
  /** [column] */
  values: Float64Array;
  /** [row], for the first objective. */
  duals: Float64Array;
}

interface SparseSolver {
  /**
   * Minimises `objective`, and then `tieBreak` among its optima. The tolerances are absolute, so callers scale both
   * to make the duals that matter about 1. Throws a SolverError on a numerical failure or an unbounded objective.
   */
  minimise(objective: Linear, tieBreak?: Linear): Optimum | 'infeasible';
  /** Holds these non-negative columns, and no others, at 0 in later solves, which start from the last basis. */
  forbid(columns: Iterable<Column>): void;
}

/** How the first solve starts. Interior point ends with a crossover, so either leaves a basis. */
export type Method = 'simplex' | 'ipm';

type Options = Record<string, OptionValue>;

const DUAL = 1;
const PRIMAL = 4;
const DEVEX = 1;

const OPTIONS: Options = {
  output_flag: false,
  presolve: 'on',
  solver: 'simplex',
  simplex_strategy: DUAL,
  simplex_dual_edge_weight_strategy: DEVEX,
  primal_feasibility_tolerance: 1e-9,
  dual_feasibility_tolerance: 1e-9,
  small_matrix_value: 1e-12,
};

/** Tried in turn, each from nothing, until one gives a verdict. */
const FALLBACKS: Options[] = [
  { presolve: 'off' },
  { presolve: 'off', simplex_strategy: PRIMAL },
  { solver: 'ipm', primal_feasibility_tolerance: 1e-7, dual_feasibility_tolerance: 1e-7 },
  { primal_feasibility_tolerance: 1e-7, dual_feasibility_tolerance: 1e-7 },
];

/** A dual this small is rounding error. */
const NO_DUAL = 1e-8;

/** Lends `use` a solver of `model`, and frees its memory afterwards. */
export async function withSolver<T>(model: SparseModel, method: Method, use: (solver: SparseSolver) => T): Promise<T> {
  const highs = await loadHighs();
  return highs.withModel((native) => use(new WarmSolver(highs, native, model, method)));
}

class WarmSolver implements SparseSolver {
  private readonly data: ReturnType<SparseModel['data']>;
  private upper: Float64Array;

  constructor(
    private readonly highs: Highs,
    private readonly native: Model,
    private readonly model: SparseModel,
    private method: Method,
  ) {
    this.data = model.data(fixed(0));
    this.upper = this.data.colUpper;
    native.options.set(OPTIONS);
    native.passModel(this.data);
  }

  forbid(columns: Iterable<Column>): void {
    this.upper = this.data.colUpper.slice();
    for (const { index } of columns) this.upper[index] = 0;
  }

  minimise(objective: Linear, tieBreak?: Linear): Optimum | 'infeasible' {
    const { native, data } = this;
    this.bound(data.colLower, this.upper, data.rowLower, data.rowUpper);
    const feasible = this.solve(objective, { solver: this.method });
    this.method = 'simplex';
    if (!feasible) return 'infeasible';
    const { colValue, colDual, rowDual } = native.getSolution();
    if (!tieBreak) return { values: colValue, duals: rowDual };

    // The optima are the feasible points that keep every column and row with a dual at its bound.
    this.bound(...pinned(data.colLower, this.upper, colDual), ...pinned(data.rowLower, data.rowUpper, rowDual));
    if (!this.solve(tieBreak, { simplex_strategy: PRIMAL })) {
      throw new SolverError('HiGHS failed numerically: it lost an optimum that it had just found.');
    }
    return { values: native.getSolution().colValue, duals: rowDual };
  }

  private bound(colLower: Float64Array, colUpper: Float64Array, rowLower: Float64Array, rowUpper: Float64Array): void {
    this.native.changeColsBounds(all(colLower), colLower, colUpper);
    this.native.changeRowsBounds(all(rowLower), rowLower, rowUpper);
  }

  /** Whether there is a feasible point, in which case the solver now holds an optimum. */
  private solve(objective: Linear, first: Options): boolean {
    const costs = this.model.dense(objective);
    this.native.changeColsCost(all(costs), costs);
    let status = '';
    for (const options of [first, ...FALLBACKS]) {
      this.native.options.set({ ...OPTIONS, ...options });
      status = run(this.highs, this.native);
      if (status === 'optimal' || status === 'infeasible') return status === 'optimal';
      this.native.clearSolver();
    }
    if (status === 'unbounded')
      throw new SolverError('The programme is unbounded: its objective improves without end.');
    throw new SolverError(`HiGHS failed numerically, with the status "${status}". The problem may well be feasible.`);
  }
}

const all = ({ length }: Float64Array) => ({ kind: 'range', from: 0, to: length - 1 }) as const;

function pinned(lower: Float64Array, upper: Float64Array, duals: Float64Array): [Float64Array, Float64Array] {
  return [
    lower.map((bound, k) => (duals[k] < -NO_DUAL && upper[k] < Infinity ? upper[k] : bound)),
    upper.map((bound, k) => (duals[k] > NO_DUAL && lower[k] > -Infinity ? lower[k] : bound)),
  ];
}
