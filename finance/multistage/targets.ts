import type { MultistageSettings } from '../../schemas/multistage.js';
import type { Stage, Tree } from '../trees/tree.js';

/** Wealth to reach at a stage, before its claim. */
export interface Target {
  stage: number;
  level: number;
  weight: number;
}

interface FundOnTree {
  tree: Tree;
  stages: Stage[];
  probability: Float64Array;
  /** At time 0, before the root's claim. */
  wealth: number;
}

/** [stage] */
function expected({ stages, probability }: FundOnTree, values: Float64Array): number[] {
  return stages.map(({ first, end }) =>
    values.subarray(first, end).reduce((mean, value, k) => mean + probability[first + k] * value, 0),
  );
}

/**
 * In order of time. A `return` compounds from the target before it, or from the fund's wealth at time 0, and pays the
 * expected claims on the way (Hosseinzadeh 2017).
 */
export function targetsOf(settings: MultistageSettings, onTree: FundOnTree): Target[] {
  if (settings.objective !== 'targets') return [];
  const { stages } = onTree;
  const claims = expected(onTree, onTree.tree.claim);
  const targets: Target[] = [];
  for (const { time, wealth, return: rate = 0, weight } of settings.targets.toSorted((a, b) => a.time - b.time)) {
    const distances = stages.map((stage) => Math.abs(stage.time - time));
    const stage = distances.indexOf(Math.min(...distances));
    const start = targets.findLast((earlier) => earlier.stage < stage) ?? { stage: 0, level: onTree.wealth };
    let grown = start.level;
    for (let s = start.stage; s < stage; s++) {
      grown = (grown - claims[s]) * (1 + rate) ** (stages[s + 1].time - stages[s].time);
    }
    targets.push({ stage, level: wealth ?? grown, weight });
  }
  return targets.map((target) => ({ ...target, level: settings.target_multiple * target.level }));
}

/**
 * The least mean of final shareholder value. An excess return v over the root's zero prices d asks for
 * (wealth - sum of d(t) claim(t) before T) exp(v T) / d(T) - claim(T) - liability(T), all in expectation
 * (Ferstl and Weissensteiner 2009, equation 14).
 */
export function meanTarget(
  { mean_at_least, excess_return }: MultistageSettings,
  onTree: FundOnTree,
): number | undefined {
  if (excess_return === undefined) return mean_at_least;
  const { tree, stages, wealth } = onTree;
  const last = stages.length - 1;
  const prices = zeroPrices(onTree);
  const claims = expected(onTree, tree.claim);
  const invested = claims.slice(0, last).reduce((left, claim, stage) => left - prices[stage] * claim, wealth);
  const grown = (invested * Math.exp(excess_return * stages[last].time)) / prices[last];
  return grown - claims[last] - expected(onTree, tree.liability)[last];
}

/** [stage]. For a tree from a file, the mean of the discount factors compounded along each path. */
function zeroPrices(onTree: FundOnTree): number[] {
  const { parent, discount, zeroPrices: known } = onTree.tree;
  if (known) return [1, ...known];
  const compounded = new Float64Array(parent.length).fill(1);
  for (let node = 1; node < parent.length; node++) compounded[node] = compounded[parent[node]] * discount[node];
  return expected(onTree, compounded);
}
