import { type Failure, failed } from '../../engine/task.js';
import type { Mix } from '../../schemas/strategies.js';
import type { RowOf } from '../../schemas/tables.js';
import { note } from '../notes.js';

interface Solved {
  allocation: Mix | Failure;
  summary: { objective: number; mean: number; sd: number; cvar: number } | Failure;
}

/** The same programme solved for other targets, and on other trees. One that is infeasible becomes a note. */
export default function variants(
  { targets, trees }: { targets: number[]; trees: { branching: string; seed: number }[] },
  inputs: { targets: Solved[]; trees: Solved[] },
) {
  const notes: RowOf<'notes'>[] = [];
  const solved = ({ allocation, summary }: Solved, what: string) => {
    if (!failed(allocation) && !failed(summary)) return [{ weights: Object.entries(allocation), ...summary }];
    notes.push(note('warning', `${what} is left out. ${(summary as Failure).failure}`));
    return [];
  };
  const points = targets.flatMap((target, i) =>
    solved(inputs.targets[i], `The frontier's point at ${target}`).map((found) => ({
      ...found,
      frontier: 'tree',
      point: i + 1,
      target,
    })),
  );
  return {
    frontier: points.map(
      ({ frontier, point, target, mean, sd, cvar }): RowOf<'frontier'> => ({ frontier, point, target, mean, sd, cvar }),
    ),
    frontier_allocation: points.flatMap(({ frontier, point, weights }) =>
      weights.map(([asset, weight]): RowOf<'frontier_allocation'> => ({ frontier, point, asset, weight })),
    ),
    stability: trees.flatMap((tree, i) =>
      solved(inputs.trees[i], `The tree ${tree.branching} with seed ${tree.seed}`).flatMap(({ weights, objective }) =>
        weights.map(([asset, weight]): RowOf<'stability'> => ({ ...tree, asset, weight, objective })),
      ),
    ),
    notes,
  };
}
