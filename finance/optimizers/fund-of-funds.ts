import { type ConvexProblem, type Cut, minimizeConvex, tolerance } from '../../numerics/cutting-planes.js';
import type { Interval } from '../../numerics/interval.js';
import type { Row } from '../../numerics/lp.js';
import type { FundOfFundsSettings } from '../../schemas/optimize.js';
import { extraSum, type RiskMeasure } from '../risk/measure.js';
import { riskMeasure } from '../risk/registry.js';
import { checkedMean } from '../risk/sample.js';
import { blend } from './blend.js';
import { explainConflict } from './conflict.js';
import { type Tamed, tame } from './extremes.js';
import { allocationRows, budgetRow, type Holder, statedBounds, weightRanges } from './mandate.js';
import { moneyScale } from './money-scale.js';

export interface Fund extends Holder {
  /** Terminal wealth, [scenario]. */
  readonly outcomes: Float64Array;
}

interface FundOfFunds {
  /** [fund], summing to 1. */
  weights: number[];
  /** The risk measure on the blend. */
  objective: number;
  /** In money: no blend within the bounds has an objective below `objective - gap`. */
  gap: number;
  cuts: number;
}

/** Sizes below which a weight may be the solver's rounding and not a holding, from the boldest guess down. */
const DUST = [1e-9, 1e-11, 1e-13];

/** Rewards for mean wealth, to choose among blends with no risk. The first that buys no risk is used. */
const REWARDS = [1e-2, 1e-4, 1e-6];

/** The blend of `funds` with the least risk, within the study's bounds (Hilli, Koivu and Pennanen 2010). */
export async function optimizeFundOfFunds(funds: readonly Fund[], settings: FundOfFundsSettings): Promise<FundOfFunds> {
  if (funds.length === 0) throw new RangeError('A fund of funds needs at least one fund.');
  const bounds = statedBounds(funds, settings);
  const ranges = weightRanges(funds, bounds);
  const measure = riskMeasure(settings);
  const outcomes = funds.map((fund) => fund.outcomes);
  for (const fund of funds) checkedMean(fund.outcomes, `The terminal wealth of "${fund.name}"`);
  const given = { outcomes, ranges, scale: moneyScale(outcomes, measure) };
  const risks = outcomes.map((fund) => measure.assess(fund).value);
  const rows = [budgetRow(funds.length), ...allocationRows(bounds)];
  const found =
    (await search(tame(given, risks), rows, measure)) ?? (await search(tame(given, risks, true), rows, measure));
  if (!found) throw await explainConflict(bounds, ranges);
  const objective = measure.assess(blend(outcomes, found.weights)).value;
  return { weights: found.weights, objective, gap: Math.max(objective - found.lowerBound, 0), cuts: found.cuts };
}

/** Undefined where no blend meets the bounds. */
async function search({ outcomes, ranges, scale }: Tamed, rows: Row[], measure: RiskMeasure) {
  const means = outcomes.map((fund) => checkedMean(fund, 'Terminal wealth'));
  const blended = new Float64Array(outcomes[0].length);
  const assess = (weights: readonly number[]) => measure.assess(blend(outcomes, weights, blended));

  const problem: ConvexProblem = {
    ranges,
    rows,
    start: ranges.map(() => 1 / ranges.length),
    // The scenario weights that are worst for this blend price every fund, and so bound the risk of every other blend.
    cutAt(point) {
      const { weights, penalty } = assess(point);
      const slopes = outcomes.map((fund, j) => -(weights.even * means[j] + extraSum(weights, fund)) / scale);
      return { intercept: -penalty / scale, slopes };
    },
  };
  const minimum = await minimizeConvex(problem);
  if (minimum === 'infeasible') return undefined;

  const isOptimal = (weights: number[]) => assess(weights).value / scale <= minimum.value + tolerance(minimum.value);
  const isRiskless = Math.abs(minimum.value) <= tolerance(0);
  const chosen = (isRiskless && (await richestOptimum(problem, means, isOptimal))) || minimum.point;
  // Beside an outcome of 3e10 even a speck of weight can be worth money, and then it stays.
  const weights = DUST.map((dust) => withoutDust(chosen, ranges, dust)).find(isOptimal) ?? chosen;
  return { weights, lowerBound: scale * minimum.lowerBound, cuts: minimum.cuts };
}

/**
 * Many blends can meet a shortfall target in every scenario, and rounding should not be what chooses among them.
 * A small enough reward for mean wealth picks the richest and adds no risk (Mangasarian and Meyer 1979).
 */
async function richestOptimum(
  problem: ConvexProblem,
  means: readonly number[],
  isOptimal: (weights: number[]) => boolean,
): Promise<number[] | undefined> {
  const largestMean = Math.max(...means.map(Math.abs)) || 1;
  for (const reward of REWARDS) {
    const cutAt = (point: readonly number[]): Cut => {
      const { intercept, slopes } = problem.cutAt(point);
      return { intercept, slopes: slopes.map((slope, j) => slope - (reward * means[j]) / largestMean) };
    };
    const found = await minimizeConvex({ ...problem, cutAt });
    if (found !== 'infeasible' && isOptimal(found.point)) return found.point;
  }
  return undefined;
}

/** Zeroes the dust, and gives what the weights then lack of 1 to the largest holding that is clear of its bounds. */
function withoutDust(weights: readonly number[], ranges: readonly Interval[], dust: number): number[] {
  const held = weights.map((weight) => (Math.abs(weight) < dust ? 0 : weight));
  const sizes = held.map((weight, j) => (weight > ranges[j].lower && weight < ranges[j].upper ? Math.abs(weight) : 0));
  const largest = Math.max(...sizes);
  if (largest > 0) held[sizes.indexOf(largest)] += 1 - held.reduce((sum, weight) => sum + weight, 0);
  return held;
}
