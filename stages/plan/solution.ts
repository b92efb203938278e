import type { Ref } from '../../engine/graph.js';
import type { Paths } from '../../finance/chunks.js';
import type { OptimizeSettings } from '../../schemas/optimize.js';
import type { Mix } from '../../schemas/strategies.js';
import type { Stage } from '../../schemas/tables.js';
import type { Evaluation } from './evaluation.js';
import type { Scope } from './scope.js';
import type { PlannedChunk } from './world.js';

/** What every optimiser hands on. A backtest needs no more than `allocation` and `wealth`. */
export interface Solution {
  /** At time 0. */
  allocation: Ref<Mix>;
  wealth(chunk: PlannedChunk, stage: Stage): Ref<Paths>;
  /** On the study's strategies. */
  weights: Ref<number[]>;
}

/** With `held`, that solution's policy is applied to this fund as it stands, and nothing is optimised. */
export function planSolution(
  scope: Scope,
  optimize: OptimizeSettings,
  evaluation: Evaluation,
  held?: Solution,
): Solution {
  const funds = evaluation.funds();
  const solve = () => {
    const inputs = { outcomes: evaluation.outcomes('train'), funds };
    const solved = scope.add('optimize/fund-of-funds', scope.at('optimize', 'fund of funds'), { optimize }, inputs);
    scope.publish('notes', solved('notes'));
    return solved('weights');
  };
  const weights = held?.weights ?? solve();
  const policy = scope.add('optimize/policy', scope.at('optimize', 'allocation of the blend'), {}, { weights, funds });
  scope.publish('weights', policy('weightRows'));
  scope.publish('allocation', policy('allocationRows'));
  return {
    allocation: policy('allocation'),
    weights,
    wealth: (chunk, stage) => evaluation.wealth(weights, chunk, stage),
  };
}
