import { fixedMix } from '../../finance/multistage/policy.js';
import { type TreeInputs, type TreeSettings, treeProblem } from '../../finance/multistage/problem.js';
import { allocationRows, riskRows } from '../../finance/multistage/tables.js';
import type { Mix } from '../../schemas/strategies.js';

/** Fixed mixes on the optimiser's tree. They pay its costs, but are not held to its constraints. */
export default function treeMixes(
  { mixes, ...settings }: TreeSettings & { mixes: { name: string; weights: Mix }[] },
  inputs: TreeInputs,
) {
  const problem = treeProblem(settings, inputs);
  return {
    risk: mixes.flatMap(({ name, weights }) => riskRows(problem, name, fixedMix(problem, weights))),
    allocation: mixes.flatMap(({ name, weights }) => allocationRows(problem, name, weights)),
  };
}
