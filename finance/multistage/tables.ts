import { sum } from '../../schemas/records.js';
import type { Mix } from '../../schemas/strategies.js';
import type { RowOf } from '../../schemas/tables.js';
import { NOISE } from '../strategies/project.js';
import { nodesOf } from '../trees/tree.js';
import { riskMeasures } from './measures.js';
import { finalValues, objectiveOf } from './outcomes.js';
import { fundingRatio, type Policy, tradesAt, weightsAt } from './policy.js';
import { nameOf, type TreeProblem } from './problem.js';

export const allocationRows = ({ assets }: TreeProblem, strategy: string, mix: Mix): RowOf<'allocation'>[] =>
  assets.map((asset) => ({ strategy, asset, weight: mix[asset] ?? 0 }));

export function riskRows(problem: TreeProblem, strategy: string, policy: Policy): RowOf<'risk'>[] {
  const measures = riskMeasures(finalValues(problem, policy), problem.settings.confidence, NOISE * problem.unit);
  return Object.entries({ ...measures, objective: objectiveOf(problem, policy) }).map(([measure, value]) => ({
    sample: 'tree',
    strategy,
    measure,
    value,
    std_error: null,
  }));
}

export function nodeRows(problem: TreeProblem, policy: Policy): RowOf<'tree_nodes'>[] {
  const { tree, stages, probability, costs } = problem;
  return stages.flatMap((span, stage) =>
    nodesOf(span).map((node) => ({
      node: nameOf(problem, node),
      parent: node === 0 ? null : nameOf(problem, tree.parent[node]),
      stage,
      time: span.time,
      probability: probability[node],
      discount: tree.discount[node],
      claim: tree.claim[node],
      costs: sum(tradesAt(problem, policy, node).map((trade, asset) => costs[asset] * Math.abs(trade))),
      wealth: policy.wealth[node],
      liability_value: tree.liability[node],
      funding_ratio: fundingRatio(tree, policy, node),
    })),
  );
}

export function policyRows(problem: TreeProblem, policy: Policy): RowOf<'tree_policy'>[] {
  const { stages, assets, returns, costs } = problem;
  return stages.flatMap(nodesOf).flatMap((node) => {
    const weights = weightsAt(problem, policy, node);
    return tradesAt(problem, policy, node).map((trade, asset) => ({
      node: nameOf(problem, node),
      asset: assets[asset],
      return: returns[asset][node],
      holding: policy.holdings[assets[asset]][node],
      weight: weights?.[asset] ?? null,
      trade,
      cost: costs[asset] * Math.abs(trade),
    }));
  });
}
