import { recordOf, sum } from '../../schemas/records.js';
import type { Mix } from '../../schemas/strategies.js';
import type { Tree } from '../trees/tree.js';
import type { TreeProblem } from './problem.js';

/** What a fund does on a tree, by node. */
export interface Policy {
  /** By asset, after trading. A leaf does not trade: it has what its parent's holdings grew to, before its claim. */
  holdings: Record<string, Float64Array>;
  /** After the claim and the costs of trading. */
  wealth: Float64Array;
}

/** As a share of the problem's unit, an amount that is only the solver's tolerance. */
export const NEGLIGIBLE = 1e-7;

const MAX_COST_PASSES = 200;

/** The policy that trades to `choose`'s amounts, given what a node carries in and its wealth after the claim. */
export function follow(
  problem: TreeProblem,
  choose: (node: number, carried: number[], available: number) => number[],
): Policy {
  const { tree, assets, firstLeaf } = problem;
  const wealth = new Float64Array(tree.parent.length);
  const policy = { holdings: recordOf(assets, () => new Float64Array(wealth.length)), wealth };
  for (let node = 0; node < wealth.length; node++) {
    const carried = carriedInto(problem, policy, node);
    const available = wealthBeforeClaim(problem, policy, node) - tree.claim[node];
    const held = node < firstLeaf ? choose(node, carried, available) : carried;
    for (const [asset, name] of assets.entries()) policy.holdings[name][node] = held[asset];
    wealth[node] = available - costOf(problem, carried, held);
  }
  return policy;
}

/** Restores the same weights at every decision, even to negative wealth. */
export function fixedMix(problem: TreeProblem, mix: Mix): Policy {
  const invest = (wealth: number) => problem.assets.map((name) => (mix[name] ?? 0) * wealth);
  return follow(problem, (_, carried, available) => {
    // Costs reduce the wealth to invest, which changes the trades. Each pass shrinks the error by about the cost rate.
    let wealth = available;
    for (let pass = 0, before = Number.NaN; pass < MAX_COST_PASSES && wealth !== before; pass++) {
      before = wealth;
      wealth = available - costOf(problem, carried, invest(wealth));
    }
    return invest(wealth);
  });
}

const costOf = ({ costs }: TreeProblem, carried: readonly number[], held: readonly number[]): number =>
  sum(costs.map((rate, asset) => rate * Math.abs(held[asset] - carried[asset])));

/** [asset], before trading. */
export function carriedInto({ tree, assets, returns, owned }: TreeProblem, policy: Policy, node: number): number[] {
  if (node === 0) return owned;
  return assets.map((name, asset) => returns[asset][node] * policy.holdings[name][tree.parent[node]]);
}

export const wealthBeforeClaim = (problem: TreeProblem, policy: Policy, node: number): number =>
  sum(carriedInto(problem, policy, node)) + (node === 0 ? problem.capital : 0);

/** [asset]: purchases, with sales negative. */
export const tradesAt = (problem: TreeProblem, policy: Policy, node: number): number[] =>
  carriedInto(problem, policy, node).map((carried, asset) => policy.holdings[problem.assets[asset]][node] - carried);

export const shareholderValue = ({ tree }: Pick<TreeProblem, 'tree'>, { wealth }: Policy, node: number): number =>
  wealth[node] - tree.liability[node];

export const fundingRatio = ({ liability }: Tree, { wealth }: Policy, node: number): number | null =>
  liability[node] > 0 ? wealth[node] / liability[node] : null;

/** [asset]. There are none at a leaf, or where nothing is left to invest. */
export function weightsAt(problem: TreeProblem, { holdings, wealth }: Policy, node: number): number[] | undefined {
  if (node >= problem.firstLeaf || Math.abs(wealth[node]) <= NEGLIGIBLE * problem.unit) return undefined;
  return problem.assets.map((name) => holdings[name][node] / wealth[node]);
}

export function firstAllocation(problem: TreeProblem, policy: Policy): Mix {
  const weights = weightsAt(problem, policy, 0);
  return recordOf(problem.assets, (_, asset) => weights?.[asset] ?? 0);
}
