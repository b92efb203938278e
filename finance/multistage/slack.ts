import { sum } from '../../schemas/records.js';
import type { RowOf } from '../../schemas/tables.js';
import { nodesOf } from '../trees/tree.js';
import { summaryOf } from './outcomes.js';
import { carriedInto, NEGLIGIBLE, type Policy, shareholderValue, tradesAt } from './policy.js';
import { limitsTurnoverAt, type TreeProblem } from './problem.js';

interface Constraint {
  name: string;
  assets?: number[];
  limit: number;
  appliesAt(node: number): boolean;
  /** In money. */
  slack(node: number): number;
  /** The amount of which the limit is a share, where it is one. */
  base?(node: number): number;
}

/** How near each constraint comes to its limit at each stage. Slack is in the limit's own unit. */
export function constraintRows(problem: TreeProblem, policy: Policy): RowOf<'constraints'>[] {
  const { stages, probability } = problem;
  const noise = NEGLIGIBLE * problem.unit;
  const mass = (nodes: number[]) => sum(nodes.map((node) => probability[node]));
  const constraints = [...onWeights(problem, policy), ...onTurnover(problem, policy), ...onValue(problem, policy)];
  return constraints.flatMap(({ name, assets, limit, appliesAt, slack, base }) =>
    stages.flatMap((span, stage) => {
      if (!appliesAt(span.first)) return [];
      const nodes = nodesOf(span);
      const rounded = (node: number) => (Math.abs(slack(node)) <= noise ? 0 : slack(node));
      const slacks = base ? nodes.filter((n) => base(n) > noise).map((n) => rounded(n) / base(n)) : nodes.map(rounded);
      return {
        constraint: name,
        assets: assets?.map((asset) => problem.assets[asset]).join(', ') ?? null,
        stage,
        time: span.time,
        limit,
        least_slack: slacks.length > 0 ? slacks.reduce((least, each) => Math.min(least, each)) : null,
        binding_probability: mass(nodes.filter((node) => slack(node) <= noise)) / mass(nodes),
      };
    }),
  );
}

function* onWeights(problem: TreeProblem, { holdings, wealth }: Policy): Iterable<Constraint> {
  const appliesAt = (node: number) => node < problem.firstLeaf;
  const base = (node: number) => wealth[node];
  yield { name: 'solvency', limit: 0, appliesAt, slack: base };
  for (const { setting, name, assets, lower, upper } of problem.bands) {
    const held = (node: number) => sum(assets.map((asset) => holdings[problem.assets[asset]][node]));
    const shared = { assets, appliesAt, base };
    yield { ...shared, name: `${setting}.${name}.lower`, limit: lower, slack: (n) => held(n) - lower * wealth[n] };
    yield { ...shared, name: `${setting}.${name}.upper`, limit: upper, slack: (n) => upper * wealth[n] - held(n) };
  }
}

function* onTurnover(problem: TreeProblem, policy: Policy): Iterable<Constraint> {
  const { counted, limits, firstLeaf } = problem;
  const limit = limits.turnover;
  if (limit === undefined) return;
  const overCounted = (amounts: number[]) => sum(counted.map((asset) => amounts[asset]));
  const base = (node: number) => overCounted(carriedInto(problem, policy, node));
  yield {
    name: 'max_turnover',
    assets: counted,
    limit,
    appliesAt: (node) => node < firstLeaf && limitsTurnoverAt(problem, node),
    slack: (node) => limit * base(node) - overCounted(tradesAt(problem, policy, node).map(Math.abs)),
    base,
  };
}

function* onValue(problem: TreeProblem, policy: Policy): Iterable<Constraint> {
  const { tree, limits, firstLeaf } = problem;
  const { drawdown, mean } = limits;
  if (drawdown !== undefined) {
    const value = (node: number) => shareholderValue(problem, policy, node);
    const slack = (node: number) => drawdown - value(tree.parent[node]) + tree.discount[node] * value(node);
    yield { name: 'max_drawdown', limit: drawdown, appliesAt: (node) => node > 0, slack };
  }
  if (mean !== undefined) {
    const excess = summaryOf(problem, policy).mean - mean;
    yield { name: 'mean_at_least', limit: mean, appliesAt: (node) => node >= firstLeaf, slack: () => excess };
  }
}
