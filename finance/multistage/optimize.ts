import { requireCompatible } from './bands.js';
import { explainInfeasible, isMet, limitsSet } from './infeasible.js';
import { type Nearest, nearest } from './nearest.js';
import type { Policy } from './policy.js';
import type { TreeProblem } from './problem.js';
import { programmeOf } from './programme.js';
import { solve } from './solve.js';

/** `gap` bounds how much better the objective could be. It is 0 unless the limits reward burning money. */
export async function optimalPolicy(problem: TreeProblem): Promise<{ policy: Policy; gap: number }> {
  await requireCompatible(problem.bands);
  const { ledger, objective, worth } = programmeOf(problem);
  const remedies: Nearest[] = [];
  let solution = await solve(ledger, objective);
  for (const limit of limitsSet(problem)) {
    if (solution) break;
    const found = await nearest(problem, limit);
    if (found) remedies.push(found);
    // Holding trades to their net directions can shut out every feasible policy. This one's directions do not.
    if (found && isMet(problem, found)) solution = await solve(ledger, objective, found.policy);
  }
  if (!solution) throw await explainInfeasible(problem, remedies);
  return { policy: solution.policy, gap: Math.abs(worth) * (solution.value - solution.bound) };
}
