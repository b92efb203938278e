import { sum } from '../../schemas/records.js';
import type { RowOf } from '../../schemas/tables.js';
import { nodesOf, stagesOf, type Tree } from '../trees/tree.js';
import { fundingRatio, type Policy, shareholderValue, weightsAt } from './policy.js';
import { nameOf, type TreeProblem } from './problem.js';

/** The nodes from the root to the leaf with the lowest shareholder value. */
export function worstPath(tree: Tree, policy: Policy): number[] {
  const stages = stagesOf(tree);
  const value = (node: number) => shareholderValue({ tree }, policy, node);
  const path = [
    nodesOf(stages[stages.length - 1]).reduce((worst, leaf) => (value(leaf) < value(worst) ? leaf : worst)),
  ];
  while (path[0] > 0) path.unshift(tree.parent[path[0]]);
  return path;
}

export function scenarioRows(problem: TreeProblem, policy: Policy): RowOf<'tree_scenarios'>[] {
  const { tree, stages, assets, probability } = problem;
  const variables = ['wealth', 'funding_ratio', ...assets.map((name) => `weight.${name}`)];
  const valuesAt = (node: number) => [
    policy.wealth[node],
    fundingRatio(tree, policy, node),
    ...(weightsAt(problem, policy, node) ?? assets.map(() => null)),
  ];
  /** Each variable's mean over those of `nodes` that have it. */
  const means = (nodes: number[]) => {
    const all = nodes.map((node) => ({ chance: probability[node], values: valuesAt(node) }));
    return variables.map((_, i) => {
      const known = all.filter(({ values }) => values[i] !== null);
      const mass = sum(known.map(({ chance }) => chance));
      return mass > 0 ? sum(known.map(({ chance, values }) => chance * (values[i] ?? 0))) / mass : null;
    });
  };
  const rows = (scenario: string, stage: number, node: string | null, values: (number | null)[]) =>
    values.flatMap((value, i) =>
      value === null ? [] : [{ scenario, stage, time: stages[stage].time, node, variable: variables[i], value }],
    );
  return [
    ...stages.flatMap((nodes, stage) => rows('mean', stage, null, means(nodesOf(nodes)))),
    ...worstPath(tree, policy).flatMap((node, stage) => rows('worst', stage, nameOf(problem, node), valuesAt(node))),
  ];
}
