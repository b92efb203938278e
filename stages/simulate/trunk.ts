import { branchOf } from '../../finance/trees/branches.js';
import { type Bud, growerOf, type Inputs, type Settings } from './tree-economy.js';

/** A tree's root and its first stage. */
export default async function trunk(settings: Settings, inputs: Inputs) {
  const grower = growerOf(settings, inputs);
  const root = grower.root();
  const children = await grower.childrenOf([root], 0);
  return {
    root: { liability: root.liability, zeroPrices: root.zeroPrices },
    branch: branchOf(children),
    buds: children.map(({ node, path, liability }): Bud => ({ node, path: [...path], liability })),
  };
}
