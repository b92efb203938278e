import { objectiveTerms, targetRows } from '../../finance/multistage/outcomes.js';
import { firstAllocation, type Policy } from '../../finance/multistage/policy.js';
import { type TreeInputs, type TreeSettings, treeProblem } from '../../finance/multistage/problem.js';
import { scenarioRows } from '../../finance/multistage/scenarios.js';
import { constraintRows } from '../../finance/multistage/slack.js';
import { allocationRows, nodeRows, policyRows, riskRows } from '../../finance/multistage/tables.js';
import { OPTIMAL } from '../../schemas/grid.js';

/** The optimal policy's rows, under the names of their tables. */
export default function treeResults(settings: TreeSettings, { policy, ...inputs }: TreeInputs & { policy: Policy }) {
  const problem = treeProblem(settings, inputs);
  return {
    allocation: allocationRows(problem, OPTIMAL, firstAllocation(problem, policy)),
    risk: riskRows(problem, OPTIMAL, policy),
    tree_nodes: nodeRows(problem, policy),
    tree_policy: policyRows(problem, policy),
    tree_scenarios: scenarioRows(problem, policy),
    targets: targetRows(problem, policy),
    objective_terms: objectiveTerms(problem, policy),
    constraints: constraintRows(problem, policy),
  };
}
