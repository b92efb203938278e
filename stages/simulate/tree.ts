import { listed } from '../../errors.js';
import { type Branch, joinBranches } from '../../finance/trees/branches.js';
import { sum } from '../../schemas/records.js';
import { firstNodes, type Shape } from '../../schemas/shape.js';
import type { RowOf } from '../../schemas/tables.js';
import { note } from '../notes.js';

/** Joins a tree's branches, and says where it admits arbitrage. */
export default function tree(
  { tree: shape }: { tree: Shape },
  { root, branches }: { root: { liability: number; zeroPrices: number[] }; branches: Branch[] },
) {
  const { tree, expected, arbitrage, redraws } = joinBranches(shape, root, branches);
  const { times, branching } = shape;
  const firsts = firstNodes(branching);
  const assets = Object.keys(tree.returns).length;
  const parentsWith = (flags: Float64Array, stage: number) =>
    flags.subarray(firsts[stage + 1], firsts[stage + 2]).filter((flag) => flag > 0).length / branching[stage];
  const stages = branching.map((_, stage) => stage);
  const [thin, checked] = [
    stages.filter((stage) => branching[stage] < assets),
    stages.filter((stage) => branching[stage] >= assets),
  ];
  const nodes = sum(checked.map((stage) => firsts[stage + 1] - firsts[stage]));
  const [redrawn, left] = [redraws, arbitrage].map((flags) => sum(checked.map((stage) => parentsWith(flags, stage))));

  const notes: RowOf<'notes'>[] = [];
  const exploited = 'The optimum exploits the sample, so read its optimism and stability beside it.';
  if (thin.length > 0) {
    const ends = listed(thin.map((stage) => `${times[stage]}`));
    notes.push(
      note(
        'warning',
        `The tree cannot exclude arbitrage: it has fewer children than its ${assets} assets into year ${ends}. ${exploited}`,
      ),
    );
  }
  if (left > 0)
    notes.push(note('warning', `${left} of ${nodes} nodes still admit arbitrage after every redraw. ${exploited}`));
  if (nodes > 0)
    notes.push(
      note(
        'arbitrage',
        `${nodes - left} of ${nodes} checked nodes are free of arbitrage, ${redrawn} of them after a redraw.`,
      ),
    );
  return { tree, expected, notes };
}
