import { clamp, type Interval } from './interval.js';
import { type LinearProgram, type Row, SolverError, withLinearProgram } from './lp.js';

/** The plane intercept + slopes . x, which is nowhere above the function. */
export interface Cut {
  readonly intercept: number;
  readonly slopes: readonly number[];
}

/** A convex function, scaled so that differences of about 1 matter, on a bounded polyhedron. */
export interface ConvexProblem {
  /** One for each variable, all finite. */
  readonly ranges: readonly Interval[];
  readonly rows: readonly Row[];
  /** Where to take the first cut. It need not be feasible. */
  readonly start: readonly number[];
  /** A cut that touches the function at `point`. */
  cutAt(point: readonly number[]): Cut;
}

interface Probe {
  readonly point: number[];
  readonly value: number;
}

interface Minimum extends Probe {
  /** No feasible point has a lower value. */
  readonly lowerBound: number;
  readonly cuts: number;
}

/** How far to go from the best point towards the master's, to take a cut. */
const STEP = 0.3;
const MOST_CUTS = 10_000;
const MOST_RESTARTS = 3;
/** Where rounding ends the search early, a gap of more tolerances than this is a failure. */
const MOST_TOLERANCES = 1e4;

/** The gap at which the search stops, near this value of the function. */
export function tolerance(value: number): number {
  return 1e-9 * Math.max(1, Math.abs(value));
}

/**
 * Minimises by cutting planes (Kelley 1960). A master LP finds the lowest point on or above every cut so far, and the
 * search ends when the function there meets the master's bound.
 *
 * The master's point leaps about, and cuts taken there say little about the optimum. So each is taken between it and
 * the best point so far, and at the master's own only if that fails to cut it off (Ben-Ameur and Neto 2007).
 */
export function minimizeConvex(problem: ConvexProblem): Promise<Minimum | 'infeasible'> {
  const height = { cost: 1, lower: -Infinity, upper: Infinity };
  return withLinearProgram([...problem.ranges, height], (lp) => new Search(problem, lp).run());
}

class Search {
  private readonly cuts: Cut[] = [];
  private best: Probe = { point: [], value: Infinity };
  private lowerBound = -Infinity;

  constructor(
    private readonly problem: ConvexProblem,
    private readonly master: LinearProgram,
  ) {}

  run(): Minimum | 'infeasible' {
    this.master.addRows(this.problem.rows);
    this.addCut(this.problem.cutAt(this.problem.start));
    for (let restarts = 0; restarts <= MOST_RESTARTS; restarts++) {
      const vertex = this.cutUntilSettled();
      // Cuts cannot make the master infeasible, so once it has had a solution that verdict is a numerical one.
      if (vertex === undefined && this.best.value === Infinity) return 'infeasible';
      // A vertex is preferred to the best point, which keeps a trace of every point that it has moved towards.
      if (vertex !== undefined && this.gapInTolerances(vertex) <= 1) return this.minimumAt(vertex);
      // No cut is missing, yet the bounds have not met: the master's answer is inexact.
      this.master.restart();
    }
    if (this.gapInTolerances(this.best) <= MOST_TOLERANCES) return this.minimumAt(this.best);
    throw this.failure('stalled');
  }

  /** Adds cuts until none cuts off the master's vertex, and returns that vertex. Undefined if the master has none. */
  private cutUntilSettled(): Probe | undefined {
    while (this.cuts.length < MOST_CUTS) {
      const vertex = this.solveMaster();
      if (vertex === undefined) return undefined;
      const height = Math.max(...this.cuts.map((cut) => heightAt(cut, vertex)));
      const cutsOff = (cut: Cut) => heightAt(cut, vertex) > height + tolerance(height) / 2;

      const nearer = this.probeTowards(vertex);
      const cut = nearer !== undefined && cutsOff(nearer) ? nearer : this.probe(vertex);
      if (!cutsOff(cut)) return { point: vertex, value: heightAt(cut, vertex) };
      this.addCut(cut);
    }
    throw this.failure('gave up');
  }

  private solveMaster(): number[] | undefined {
    const solution = this.master.solve();
    if (solution === 'infeasible') return undefined;
    this.lowerBound = Math.max(this.lowerBound, provenBound(this.problem, this.cuts, solution.duals));
    return this.problem.ranges.map((range, j) => clamp(solution.values[j], range));
  }

  private probeTowards(vertex: readonly number[]): Cut | undefined {
    if (this.best.value === Infinity) return undefined;
    return this.probe(this.best.point.map((x, j) => x + STEP * (vertex[j] - x)));
  }

  private probe(point: number[]): Cut {
    const cut = this.problem.cutAt(point);
    const value = heightAt(cut, point);
    if (!Number.isFinite(value)) throw this.failure(`met a value of ${value}`);
    if (value < this.best.value) this.best = { point, value };
    return cut;
  }

  private addCut(cut: Cut): void {
    this.cuts.push(cut);
    this.master.addRows([aboveCut(cut)]);
  }

  private gapInTolerances({ value }: Probe): number {
    return (value - this.lowerBound) / tolerance(value);
  }

  private minimumAt(probe: Probe): Minimum {
    return { ...probe, lowerBound: this.lowerBound, cuts: this.cuts.length };
  }

  private failure(how: string): SolverError {
    const bracket = `the scaled minimum between ${this.lowerBound} and ${this.best.value}`;
    return new SolverError(`The search ${how} after ${this.cuts.length} cuts, with ${bracket}.`);
  }
}

function heightAt({ intercept, slopes }: Cut, point: readonly number[]): number {
  let height = intercept;
  for (let j = 0; j < slopes.length; j++) height += slopes[j] * point[j];
  return height;
}

/** height - slopes . x >= intercept */
function aboveCut({ intercept, slopes }: Cut): Row {
  return { lower: intercept, upper: Infinity, coefficients: [...slopes.map((slope) => -slope), 1] };
}

/**
 * A lower bound that does not rest on the solver's tolerances (Neumaier and Shcherbina 2004). Any average of cuts, less
 * any multiples of the rows' slacks, is a plane below the function wherever it is feasible, and a plane's least value
 * within the ranges can be read off. The master's duals only choose the multiples.
 */
function provenBound({ ranges, rows }: ConvexProblem, cuts: readonly Cut[], duals: Float64Array): number {
  const shares = duals.slice(rows.length).map((dual) => Math.max(dual, 0));
  const total = shares.reduce((sum, share) => sum + share, 0);
  if (!(total > 0)) return -Infinity;

  let intercept = 0;
  const slopes = ranges.map(() => 0);
  cuts.forEach((cut, k) => {
    if (shares[k] === 0) return;
    intercept += shares[k] * cut.intercept;
    for (let j = 0; j < slopes.length; j++) slopes[j] += shares[k] * cut.slopes[j];
  });
  rows.forEach(({ lower, upper, coefficients, columns }, r) => {
    const end = duals[r] > 0 ? lower : upper;
    if (!Number.isFinite(end)) return;
    intercept += duals[r] * end;
    for (let k = 0; k < coefficients.length; k++) slopes[columns?.[k] ?? k] -= duals[r] * coefficients[k];
  });
  const lowestCorner = ranges.map(({ lower, upper }, j) => (slopes[j] > 0 ? lower : upper));
  return heightAt({ intercept, slopes }, lowestCorner) / total;
}
