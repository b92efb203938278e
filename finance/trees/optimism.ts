import { probabilitiesOf, type Tree } from './tree.js';

/**
 * The yearly return that a policy's portfolios expect, if each node's children had these gross returns. Stages count by
 * their length, and nodes by their probability; those with no wealth to invest are left out.
 */
export function expectedYearlyReturn(
  tree: Tree,
  holdings: Record<string, Float64Array>,
  returns: Tree['returns'],
): number {
  const reached = probabilitiesOf(tree);
  const assets = Object.keys(holdings);
  const grown = new Float64Array(reached.length);
  const length = new Float64Array(reached.length);
  for (let node = 1; node < reached.length; node++) {
    const parent = tree.parent[node];
    length[parent] = tree.time[node] - tree.time[parent];
    for (const asset of assets)
      grown[parent] += tree.probability[node] * holdings[asset][parent] * returns[asset][node];
  }
  let [logGrowth, years] = [0, 0];
  for (let node = 0; node < reached.length; node++) {
    const invested = assets.reduce((total, asset) => total + holdings[asset][node], 0);
    if (!(length[node] > 0 && invested > 0 && grown[node] > 0)) continue;
    logGrowth += reached[node] * Math.log(grown[node] / invested);
    years += reached[node] * length[node];
  }
  return years > 0 ? Math.expm1(logGrowth / years) : 0;
}
