import type { Ref } from '../../engine/graph.js';
import type { Tree } from '../../finance/trees/tree.js';
import { OPTIMAL } from '../../schemas/grid.js';
import type { FrontierSettings, FundOfFundsSettings } from '../../schemas/optimize.js';
import type { Mix } from '../../schemas/strategies.js';
import type multistage from '../optimize/multistage.js';
import { type Evaluation, type Grid, type Subject, subjectOf } from './evaluation.js';
import type { Scope } from './scope.js';

type Solved = Awaited<ReturnType<typeof multistage>>;

/** What every optimiser hands on. */
export interface Solution {
  /** At time 0. */
  allocation: Ref<Mix>;
  /** How to follow it through a scenario. */
  policy: Subject;
  /** For a solution that decides at every node of a tree. Then `policy` only repeats its first decision. */
  onTree?: { tree: Ref<Tree>; policy: Ref<Solved['policy']>; summary: Ref<Solved['summary']> };
}

/** A fixed mix that is only known once an optimiser has run. */
export const chosenGrid = (chosen: Ref<Mix>): Grid => ({
  label: OPTIMAL,
  strategies: [{ name: OPTIMAL, settings: { type: 'chosen-mix' } }],
  chosen,
});

/** A policy on a tree says nothing of what it would do along other paths. */
export const onPaths = (solution?: Solution): Subject[] => (solution && !solution.onTree ? [solution.policy] : []);

export function planFundOfFunds(
  scope: Scope,
  optimize: FundOfFundsSettings,
  evaluation: Evaluation,
  held?: Solution,
): Solution {
  const { grids } = evaluation;
  const funds = evaluation.allocations({ label: 'the strategies', grids });
  const solve = () => {
    const settings = { optimize, scenarios: evaluation.world.counts.train };
    const inputs = { outcomes: evaluation.outcomes('train', grids), funds };
    const solved = scope.add('optimize/fund-of-funds', scope.at('optimize', 'fund of funds'), settings, inputs);
    scope.publish('notes', solved('notes'));
    return solved('weights');
  };
  const weights = held?.policy.weights ?? solve();
  const blend = scope.add('optimize/policy', scope.at('optimize', 'allocation of the blend'), {}, { weights, funds });
  scope.publish('weights', blend('weightRows'));
  scope.publish('allocation', blend('allocationRows'));
  return { allocation: blend('allocation'), policy: { label: OPTIMAL, grids, weights } };
}

export function planFrontier(
  scope: Scope,
  { points, bounds, mean_at_least }: FrontierSettings,
  evaluation: Evaluation,
  matching: string[],
  held?: Solution,
): Solution {
  const { world, rules, balance, grids } = evaluation;
  const problem = { periodsPerYear: world.horizon.periodsPerYear, rules, matching };
  const chunks = Array.from(world.chunks('train'), ({ returns, claim, liability }) => ({ returns, claim, liability }));
  const inputs = { chunks, fund: balance.fund, discount: balance.discount };
  const choice = { ...problem, optimize: { points: 2, bounds, mean_at_least } };
  const chosen =
    held?.allocation ?? scope.add('optimize/chosen-mix', scope.at('optimize', 'efficient mix'), choice, inputs)('mix');
  const grid = chosenGrid(chosen);
  if (scope.publishes) {
    const settings = { ...problem, optimize: { points, bounds } };
    const frontier = scope.add('optimize/frontier', scope.at('optimize', 'surplus frontier'), settings, inputs);
    scope.publish('frontier', frontier('rows'));
    scope.publish('frontier_allocation', frontier('allocations'));
    evaluation.allocations({ label: 'the strategies', grids: [...grids, grid] });
  }
  return { allocation: chosen, policy: subjectOf(grid) };
}
