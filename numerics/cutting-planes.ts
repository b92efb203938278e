import { type LinearProgram, type Range, type Row, SolverError, withLinearProgram } from './lp.js';

/** intercept + slopes . x, which is nowhere above the function. */
export interface Cut {
  readonly intercept: number;
  readonly slopes: readonly number[];
}

export interface ConvexProblem {
  /** All finite. */
  readonly ranges: readonly Range[];
  readonly rows: readonly Row[];
  /** Where to take the first cut. It need not be feasible. */
  readonly start: readonly number[];
  /** A cut that touches the function at `point`. The function should be scaled to about 1. */
  cutAt(point: readonly number[]): Cut;
}

export interface Minimum {
  readonly point: number[];
  /** No feasible point has a lower value. */
  readonly lowerBound: number;
  readonly cuts: number;
}

const TOLERANCE = 1e-9;
const STEP = 0.3;
const MOST_CUTS = 5000;

export function minimizeConvex(problem: ConvexProblem): Promise<Minimum | 'infeasible'> {
  const height = { cost: 1, lower: -Infinity, upper: Infinity };
  return withLinearProgram([...problem.ranges, height], (lp) => search(problem, lp));
}

function search(problem: ConvexProblem, lp: LinearProgram): Minimum | 'infeasible' {
  let cuts = 0;
  let best = { point: problem.start, value: Infinity };
  const add = (cut: Cut) => {
    cuts++;
    lp.addRows([{ lower: cut.intercept, upper: Infinity, coefficients: [...cut.slopes.map((s) => -s), 1] }]);
  };
  const probe = (point: number[]) => {
    const cut = problem.cutAt(point);
    const value = heightAt(cut, point);
    if (value < best.value) best = { point, value };
    return cut;
  };
  lp.addRows(problem.rows);
  add(problem.cutAt(problem.start));
  while (cuts < MOST_CUTS) {
    const solution = lp.solve();
    if (solution === 'infeasible') return solution;
    const vertex = solution.values.slice(0, -1);
    const enough = solution.objective + TOLERANCE * Math.max(1, Math.abs(solution.objective));
    if (best.value < Infinity) {
      const cut = probe(best.point.map((x, j) => x + STEP * (vertex[j] - x)));
      if (heightAt(cut, vertex) > enough) {
        add(cut);
        continue;
      }
    }
    const cut = probe(vertex);
    if (heightAt(cut, vertex) <= enough) return { point: vertex, lowerBound: solution.objective, cuts };
    add(cut);
  }
  throw new SolverError(`The cutting planes did not converge in ${MOST_CUTS} cuts.`);
}

function heightAt({ intercept, slopes }: Cut, point: readonly number[]): number {
  return slopes.reduce((sum, slope, j) => sum + slope * point[j], intercept);
}
