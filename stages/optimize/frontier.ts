import { surplusFrontier } from '../../finance/optimizers/surplus-frontier.js';
import type { RowOf } from '../../schemas/tables.js';
import { type Inputs, problemOf, type Settings } from './frontier-problem.js';

export default async function frontier(settings: Settings, inputs: Inputs) {
  const { points } = await surplusFrontier(problemOf(settings, inputs), settings.optimize);
  return {
    rows: points.map(({ weights: _, ...point }): RowOf<'frontier'> => ({ ...point, target: null, cvar: null })),
    allocations: points.flatMap(({ frontier, point, weights }) =>
      settings.rules.assets.map(
        (asset): RowOf<'frontier_allocation'> => ({ frontier, point, asset, weight: weights[asset] }),
      ),
    ),
  };
}
