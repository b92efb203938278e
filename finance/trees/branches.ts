import { mapValues } from '../../schemas/records.js';
import { firstNodes, type Shape } from '../../schemas/shape.js';
import type { Child } from './grow.js';
import type { Tree } from './tree.js';

/** Some of a tree's nodes, in any order, as columns. */
export type Branch = Record<'node' | 'claim' | 'liability' | 'discount' | 'arbitrage' | 'redraws', Float64Array> & {
  returns: Record<string, Float64Array>;
  expected: Record<string, Float64Array>;
};

export function branchOf(children: readonly Child[]): Branch {
  const column = (of: (child: Child) => number) => Float64Array.from(children, of);
  const [{ returns, expected = {} }] = children;
  return {
    node: column((child) => child.node),
    claim: column((child) => child.claim),
    liability: column((child) => child.liability),
    discount: column((child) => child.discount),
    arbitrage: column((child) => Number(child.arbitrage)),
    redraws: column((child) => child.redraws),
    returns: mapValues(returns, (_, asset) => column((child) => child.returns[asset])),
    expected: mapValues(expected, (_, asset) => column((child) => child.expected?.[asset] ?? 1)),
  };
}

/** The whole tree, and by node what the branches say of its parent's draws. */
export function joinBranches(
  { times, branching }: Shape,
  root: { liability: number; zeroPrices: number[] },
  branches: Branch[],
) {
  const firsts = firstNodes(branching);
  const count = firsts[firsts.length - 1];
  const gathered = (of: (branch: Branch) => Float64Array, atRoot: number) => {
    const column = new Float64Array(count).fill(atRoot);
    for (const branch of branches) for (const [i, value] of of(branch).entries()) column[branch.node[i]] = value;
    return column;
  };
  const [parent, time, probability] = [-1, 0, 1].map((atRoot) => new Float64Array(count).fill(atRoot));
  for (const [stage, children] of branching.entries()) {
    for (let node = firsts[stage + 1]; node < firsts[stage + 2]; node++) {
      parent[node] = firsts[stage] + Math.floor((node - firsts[stage + 1]) / children);
      time[node] = times[stage];
      probability[node] = 1 / children;
    }
  }
  const tree: Tree = {
    parent,
    time,
    probability,
    returns: mapValues(branches[0].returns, (_, asset) => gathered((branch) => branch.returns[asset], 1)),
    claim: gathered((branch) => branch.claim, 0),
    liability: gathered((branch) => branch.liability, root.liability),
    discount: gathered((branch) => branch.discount, 1),
    zeroPrices: root.zeroPrices,
  };
  return {
    tree,
    expected: mapValues(branches[0].expected, (_, asset) => gathered((branch) => branch.expected[asset], 1)),
    arbitrage: gathered((branch) => branch.arbitrage, 0),
    redraws: gathered((branch) => branch.redraws, 0),
  };
}
