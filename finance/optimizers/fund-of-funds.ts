import { type Cut, minimizeConvex } from '../../numerics/cutting-planes.js';
import type { OptimizeSettings } from '../../schemas/optimize.js';
import { extraSum } from '../risk/measure.js';
import { quantiles } from '../risk/quantiles.js';
import { riskMeasure } from '../risk/registry.js';
import { checkedMean } from '../risk/sample.js';
import { blend } from './blend.js';
import { explainConflict } from './conflict.js';
import { allocationRows, budgetRow, type Holder, statedBounds, weightRanges } from './mandate.js';

export interface Fund extends Holder {
  /** Terminal wealth, [scenario]. */
  readonly outcomes: Float64Array;
}

export interface FundOfFunds {
  /** [fund], summing to 1. */
  weights: number[];
  /** The risk measure on the blend. */
  objective: number;
  /** In money: no blend within the bounds has an objective below `objective - gap`. */
  gap: number;
  cuts: number;
}

/** A weight this small is the solver's rounding, not a holding. */
const DUST = 1e-11;
/** Scenarios enough to tell a fund's order of magnitude. */
const SCALE_SAMPLE = 255;

/** The blend of `funds` with the least risk, within the study's bounds (Hilli, Koivu and Pennanen 2010). */
export async function optimizeFundOfFunds(funds: readonly Fund[], settings: OptimizeSettings): Promise<FundOfFunds> {
  if (funds.length === 0) throw new RangeError('A fund of funds needs at least one fund.');
  const bounds = statedBounds(funds, settings);
  const ranges = weightRanges(funds, bounds);
  const measure = riskMeasure(settings);
  const outcomes = funds.map((fund) => fund.outcomes);
  const means = funds.map((fund) => checkedMean(fund.outcomes, `The terminal wealth of "${fund.name}"`));
  const scale = typicalSize(outcomes);

  // The scenario weights that are worst for this blend price every fund, and so bound the risk of every other blend.
  const cutAt = (fundWeights: readonly number[]): Cut => {
    const { weights, penalty } = measure.assess(blend(outcomes, fundWeights));
    const slopes = outcomes.map((fund, j) => -(weights.even * means[j] + extraSum(weights, fund)) / scale);
    return { intercept: -penalty / scale, slopes };
  };
  const minimum = await minimizeConvex({
    ranges,
    rows: [budgetRow(funds.length), ...allocationRows(bounds)],
    start: funds.map(() => 1 / funds.length),
    cutAt,
  });
  if (minimum === 'infeasible') throw await explainConflict(bounds, ranges);

  const weights = withoutDust(minimum.point);
  const objective = measure.assess(blend(outcomes, weights)).value;
  return { weights, objective, gap: Math.max(objective - scale * minimum.lowerBound, 0), cuts: minimum.cuts };
}

function typicalSize(outcomes: readonly Float64Array[]): number {
  const median = (values: Float64Array) => quantiles(values, [0.5])[0];
  const sizes = Float64Array.from(outcomes, (fund) => median(fund.slice(0, SCALE_SAMPLE).map(Math.abs)));
  return median(sizes) || 1;
}

function withoutDust(weights: readonly number[]): number[] {
  const held = weights.map((weight) => (Math.abs(weight) < DUST ? 0 : weight));
  const total = held.reduce((sum, weight) => sum + weight, 0);
  return held.map((weight) => weight / total);
}
