import { times } from '../../numerics/lp-model.js';
import { Ledger } from './ledger.js';
import type { Policy } from './policy.js';
import type { Limits, TreeProblem } from './problem.js';
import { constrain } from './programme.js';
import { drawdownRows } from './rows.js';
import { solve } from './solve.js';

/** The most demanding value of a limit that can be met together with the others, and a policy that meets it. */
export interface Nearest {
  limit: keyof Limits;
  value: number;
  policy: Policy;
}

export const withLimits = (problem: TreeProblem, limits: Limits): TreeProblem => ({
  ...problem,
  limits: { ...problem.limits, ...limits },
});

/** Undefined if the problem is infeasible whatever the limit's value. */
export async function nearest(problem: TreeProblem, limit: keyof Limits): Promise<Nearest | undefined> {
  const found = await { mean: highestMean, drawdown: smallestDrawdown, turnover: leastTurnover }[limit](problem);
  return found && { limit, ...found };
}

async function maximiseMean(problem: TreeProblem) {
  const ledger = new Ledger(problem);
  constrain(ledger);
  const solution = await solve(ledger, times(-1, ledger.meanAtHorizon('shareholderValue')));
  return solution && { value: -problem.unit * solution.value, policy: solution.policy };
}

const highestMean = (problem: TreeProblem) => maximiseMean(withLimits(problem, { mean: undefined }));

async function smallestDrawdown(problem: TreeProblem) {
  const ledger = new Ledger(withLimits(problem, { drawdown: undefined }));
  const limit = ledger.model.column('max_drawdown');
  constrain(ledger);
  drawdownRows(ledger, limit);
  const solution = await solve(ledger, limit);
  return solution && { value: problem.unit * solution.value, policy: solution.policy };
}

const BASIS_POINTS = 10_000;
/** The largest share that a study may give. */
const MOST_TURNOVER = 10;

/** The share multiplies the holdings, so it cannot be a column. It is found by bisection, to a basis point. */
async function leastTurnover(problem: TreeProblem) {
  const attempt = async (turnover: number) => {
    const found = await maximiseMean(withLimits(problem, { turnover }));
    return found && { value: turnover, policy: found.policy };
  };
  const { turnover: given = 0 } = problem.limits;
  let least = await attempt(MOST_TURNOVER);
  if (!least) return undefined;
  const unchanged = await attempt(given);
  if (unchanged) return unchanged;
  let [tooLow, enough] = [Math.floor(given * BASIS_POINTS), MOST_TURNOVER * BASIS_POINTS];
  while (enough - tooLow > 1) {
    const points = Math.min(Math.floor((tooLow + enough) / 2), tooLow + BASIS_POINTS / 2);
    const found = await attempt(points / BASIS_POINTS);
    if (found) [least, enough] = [found, points];
    else tooLow = points;
  }
  return least;
}
