import { InputError } from '../../errors.js';
import type { Policy } from './policy.js';
import type { TreeProblem } from './problem.js';
import { programmeOf } from './programme.js';
import { solve } from './solve.js';

export async function optimalPolicy(problem: TreeProblem): Promise<{ policy: Policy; gap: number }> {
  const { ledger, objective, worth } = programmeOf(problem);
  const solution = await solve(ledger, objective);
  if (!solution) throw new InputError('The multistage problem is infeasible. Loosen its limits, or add capital.');
  return { policy: solution.policy, gap: Math.abs(worth) * (solution.value - solution.bound) };
}
