import { InputError } from '../../../errors.js';
import { crossProducts, type Matrix, sumOfProducts, type Vector } from '../../../numerics/matrix.js';
import { recordOf } from '../../../schemas/records.js';
import { joined } from '../../chunks.js';
import { checkedMean } from '../../risk/sample.js';
import { type Fund, type TradingRules, wealthOf } from '../../strategies/portfolio.js';
import { outcomesOf, type Scenarios } from '../../strategies/project.js';
import type { Limits } from './limits.js';

export interface FrontierProblem {
  chunks: Scenarios[];
  periodsPerYear: number;
  rules: TradingRules;
  fund: Fund;
  /** Turns money at the horizon into surplus. */
  discount: number;
  /** The assets that match the liabilities. */
  matching: string[];
}

/** A fixed mix and its simulated surplus. */
export interface Trial {
  weights: Vector;
  mean: number;
  variance: number;
  /** [scenario]: the surplus less its mean. */
  deviations: Float64Array;
}

/** Derivatives by asset, which hold for moves that keep the sum of the weights. */
export interface Slopes {
  mean: Vector;
  variance: Vector;
  /** The Hessian that the variance would have if each scenario's surplus were linear in the weights. */
  gaussNewton: Matrix;
}

/** About the root of a projection's rounding error, which balances that against the surplus's curvature. */
const NUDGE = 1e-7;

/** Simulates fixed mixes with the code that evaluates every strategy, so that the two cannot disagree. */
export class Surplus {
  /** The discounted starting wealth, against which rounding is judged. */
  readonly size: number;

  constructor(private readonly problem: FrontierProblem) {
    this.size = Math.abs(problem.discount * wealthOf(problem.fund));
  }

  of(mixes: readonly Vector[]): Trial[] {
    const { chunks, periodsPerYear, rules, fund } = this.problem;
    const horizon = { periods: chunks[0].returns[rules.assets[0]].times, periodsPerYear };
    const strategies = mixes.map((weights) => ({
      type: 'fixed-mix' as const,
      weights: recordOf(rules.assets, (_, asset) => weights[asset]),
    }));
    const outcomes = chunks.map((chunk) => outcomesOf({ strategies, horizon, rules, fund }, chunk));
    return mixes.map((weights, mix) => this.summarise(weights, joined(outcomes, mix)));
  }

  /** By buying a little of each asset with the one most held: never a short sale, whose cost has another slope. */
  slopesAt({ weights, mean, deviations }: Trial, limits: Limits): Slopes {
    const assets = [...weights.keys()];
    const movable = assets.filter((i) => limits[i].lower < limits[i].upper);
    const sold = movable.toSorted((a, b) => weights[b] - weights[a])[0];
    const bought = movable.filter((i) => i !== sold);
    const nudged = this.of(bought.map((i) => weights.with(i, weights[i] + NUDGE).with(sold, weights[sold] - NUDGE)));
    const changes = nudged.map((trial) => subtractFrom(trial.deviations, deviations));
    const products = crossProducts(changes);
    const factor = 2 / degreesOfFreedom(deviations) / NUDGE;
    const byAsset = (entry: (k: number) => number) =>
      assets.map((i) => (bought.includes(i) ? entry(bought.indexOf(i)) : 0));
    return {
      mean: byAsset((k) => (nudged[k].mean - mean) / NUDGE),
      variance: byAsset((k) => factor * sumOfProducts(changes[k], deviations)),
      gaussNewton: assets.map((i) => byAsset((k) => (factor / NUDGE) * (products[bought.indexOf(i)]?.[k] ?? 0))),
    };
  }

  /** Overwrites `outcomes`. */
  private summarise(weights: Vector, outcomes: Float64Array): Trial {
    const { discount } = this.problem;
    const average = checkedMean(outcomes, "A fixed mix's surplus");
    for (let i = 0; i < outcomes.length; i++) outcomes[i] = discount * (outcomes[i] - average);
    const variance = sumOfProducts(outcomes, outcomes) / degreesOfFreedom(outcomes);
    if (Number.isFinite(variance)) return { weights, mean: discount * average, variance, deviations: outcomes };
    throw new InputError(
      "A fixed mix's surplus is too large to square. Check that the market is not explosive, or narrow optimize.bounds.",
    );
  }
}

const degreesOfFreedom = (sample: Float64Array) => Math.max(sample.length - 1, 1);

/** Overwrites `from`. */
function subtractFrom(from: Float64Array, values: Float64Array): Float64Array {
  for (let i = 0; i < from.length; i++) from[i] -= values[i];
  return from;
}
