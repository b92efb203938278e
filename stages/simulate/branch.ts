import { branchOf } from '../../finance/trees/branches.js';
import type { Child, Parent } from '../../finance/trees/grow.js';
import { type Bud, growerOf, type Inputs, type Settings } from './tree-economy.js';

/** All that descends from every `of`-th node of the first stage, starting with number `part`. */
export default async function branch(
  settings: Settings & { part: number; of: number },
  inputs: Inputs & { buds: Bud[] },
) {
  const grower = growerOf(settings, inputs);
  const own = inputs.buds.filter((_, i) => i % settings.of === settings.part);
  let parents: Parent[] = own.map((bud) => ({ ...bud, path: Float64Array.from(bud.path) }));
  const stages: Child[][] = [];
  for (let stage = 1; stage < settings.tree.branching.length; stage++) {
    const children = await grower.childrenOf(parents, stage);
    stages.push(children);
    parents = children;
  }
  return { branch: branchOf(stages.flat()) };
}
