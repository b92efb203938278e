import { optimalPolicy } from '../../finance/multistage/optimize.js';
import { summaryOf } from '../../finance/multistage/outcomes.js';
import { firstAllocation, NEGLIGIBLE } from '../../finance/multistage/policy.js';
import { type TreeInputs, type TreeSettings, treeProblem } from '../../finance/multistage/problem.js';
import { note } from '../notes.js';

export default async function multistage(settings: TreeSettings, inputs: TreeInputs) {
  const problem = treeProblem(settings, inputs);
  const { policy, gap } = await optimalPolicy(problem);
  const message =
    'The limits reward paying costs to shrink the fund, so some trades were held to one direction. ' +
    `No policy's objective is better than this one's by more than ${gap.toExponential(1)}.`;
  const notes = gap > NEGLIGIBLE * problem.unit ? [note('optimality', message)] : [];
  return { policy, allocation: firstAllocation(problem, policy), summary: summaryOf(problem, policy), notes };
}
