import type { Highs, Model, OptionValue } from 'highs';
import type { Interval } from './interval.js';

interface Variable extends Interval {
  /** Its coefficient in the objective, which is minimised. Default 0. */
  readonly cost?: number;
}

/** lower <= sum(coefficients[k] x[columns[k]]) <= upper */
export interface Row extends Interval {
  readonly coefficients: readonly number[];
  /** Default 0, 1, 2 and so on. */
  readonly columns?: readonly number[];
}

interface LpSolution {
  readonly objective: number;
  /** [variable] */
  readonly values: number[];
  /** [row], in the order added: positive where the lower end binds, negative where the upper does. */
  readonly duals: Float64Array;
}

/** A programme that stays in the solver, so that a solve after more rows starts from the last basis. */
export interface LinearProgram {
  addRows(rows: readonly Row[]): void;
  /** Throws a SolverError if it finds neither an optimum nor that there is no feasible point. */
  solve(): LpSolution | 'infeasible';
  /** Makes the next solve start from nothing, and scale the programme as it now stands. */
  restart(): void;
}

/** A numerical failure, which says nothing about whether the problem is feasible. */
export class SolverError extends Error {
  override readonly name = 'SolverError';
}

const SCALE_BY_EQUILIBRATION = 2;
const SCALE_BY_LARGEST_ENTRY = 4;

/** The tightest tolerances that HiGHS allows. They are absolute, so callers scale their data to about 1. */
const OPTIONS = {
  output_flag: false,
  presolve: 'off',
  primal_feasibility_tolerance: 1e-10,
  dual_feasibility_tolerance: 1e-10,
  small_matrix_value: 1e-12,
  simplex_scale_strategy: SCALE_BY_EQUILIBRATION,
};

/** Tried in turn, each from a restart, when a solve fails: badly scaled data can put those tolerances out of reach. */
const FALLBACKS: Record<string, OptionValue>[] = [
  {},
  { simplex_scale_strategy: SCALE_BY_LARGEST_ENTRY },
  { primal_feasibility_tolerance: 1e-8, dual_feasibility_tolerance: 1e-8 },
  { presolve: 'on', primal_feasibility_tolerance: 1e-7, dual_feasibility_tolerance: 1e-7 },
];

let loading: Promise<Highs> | undefined;

/** Compiles the solver on first use, once a thread. */
export function loadHighs(): Promise<Highs> {
  // The package's types describe its CommonJS build; in its ES module the default export is the loader itself.
  loading ??= import('highs').then((module) => (module.default as unknown as () => Promise<Highs>)());
  return loading;
}

/** Lends `use` a programme with these variables and no rows, and frees the solver's memory afterwards. */
export async function withLinearProgram<T>(variables: readonly Variable[], use: (lp: LinearProgram) => T): Promise<T> {
  const highs = await loadHighs();
  const model = highs.createModel();
  try {
    model.options.set(OPTIONS);
    for (const { cost = 0, lower, upper } of variables) model.addCol(cost, lower, upper, { indices: [], values: [] });
    return await use({
      addRows: (rows) => addRows(model, rows),
      solve: () => solve(highs, model),
      restart: () => restart(model),
    });
  } finally {
    model.dispose();
  }
}

function addRows(model: Model, rows: readonly Row[]): void {
  for (const { lower, upper, coefficients, columns } of rows) {
    model.addRow(lower, upper, { indices: columns ?? coefficients.map((_, column) => column), values: coefficients });
  }
}

function restart(model: Model): void {
  model.passModel(model.getLp());
}

function solve(highs: Highs, model: Model): LpSolution | 'infeasible' {
  let status = run(highs, model);
  for (const options of FALLBACKS) {
    if (status === 'optimal' || status === 'infeasible') break;
    restart(model);
    model.options.set(options);
    status = run(highs, model);
    model.options.set(OPTIONS);
  }
  if (status === 'infeasible') return status;
  // HiGHS reports an objective whatever happened, so only the status can be trusted.
  if (status !== 'optimal') throw new SolverError(`HiGHS found no optimum: its status is "${status}".`);
  const { colValue, rowDual } = model.getSolution();
  return { objective: model.getObjectiveValue(), values: Array.from(colValue), duals: rowDual };
}

/** The name of the status that the run ends in. */
export function run(highs: Highs, model: Model): string {
  try {
    const { modelStatus } = model.run();
    return Object.entries(highs.constants.modelStatus).find(([, code]) => code === modelStatus)?.[0] ?? 'unknown';
  } catch (error) {
    if (error instanceof highs.errors.HighsError) return 'solveError';
    throw error;
  }
}
