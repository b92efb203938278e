import { InputError } from '../../errors.js';
import type { FrontierSettings } from '../../schemas/optimize.js';
import { recordOf } from '../../schemas/records.js';
import type { Mix } from '../../schemas/strategies.js';
import { AssetOnly } from './frontier/asset-only.js';
import { EfficientMixes } from './frontier/efficient.js';
import { admitsAMix, limitsOf } from './frontier/limits.js';
import { type FrontierProblem, Surplus, type Trial } from './frontier/surplus.js';

export type { FrontierProblem };

type Settings = Pick<FrontierSettings, 'points' | 'bounds' | 'mean_at_least'>;

interface FrontierPoint {
  frontier: string;
  /** From 1, the least variance. */
  point: number;
  weights: Mix;
  /** Of the surplus. */
  mean: number;
  sd: number;
}

/** The fixed mixes whose surplus is efficient, beside those that an investor who ignored the liabilities would hold. */
export async function surplusFrontier(
  problem: FrontierProblem,
  settings: Settings,
): Promise<{ chosen: Mix; points: FrontierPoint[] }> {
  const { assets, borrow } = problem.rules;
  const limits = limitsOf(assets, settings.bounds);
  const surplus = new Surplus(problem);
  const efficient = new EfficientMixes(surplus, limits);
  const chosen = mixOf(assets, choose(efficient, settings));
  const frontiers: Record<string, Trial[]> = { surplus: efficient.frontier(settings.points) };

  const isMatching = assets.map((name) => problem.matching.includes(name));
  const unmatched = limits.map((range, i) => (isMatching[i] ? { lower: 0, upper: 0 } : range));
  if (admitsAMix(unmatched)) {
    if (isMatching.includes(true))
      frontiers['surplus-unmatched'] = new EfficientMixes(surplus, unmatched).frontier(settings.points);
    const assetOnly = new AssetOnly(problem.chunks, assets, unmatched);
    const riskless = borrow === undefined ? 0 : assetOnly.means[assets.indexOf(borrow)];
    frontiers['asset-only'] = surplus.of(assetOnly.frontier(settings.points));
    frontiers['max-sharpe'] = surplus.of([assetOnly.bestSharpe(riskless)]);
  }

  const points = Object.entries(frontiers).flatMap(([frontier, trials]) =>
    trials.map((trial, index) => ({
      frontier,
      point: index + 1,
      weights: mixOf(assets, trial),
      mean: trial.mean,
      sd: Math.sqrt(trial.variance),
    })),
  );
  return { chosen, points };
}

/** The same `chosen` as `surplusFrontier` gives, without the frontiers. */
export async function chosenMix(problem: FrontierProblem, settings: Settings): Promise<Mix> {
  const { assets } = problem.rules;
  return mixOf(assets, choose(new EfficientMixes(new Surplus(problem), limitsOf(assets, settings.bounds)), settings));
}

function choose(efficient: EfficientMixes, { mean_at_least = -Infinity }: Settings): Trial {
  if (efficient.reaches(mean_at_least)) return efficient.withMean(mean_at_least);
  const highest = Number(efficient.richest.mean.toPrecision(10));
  throw new InputError(
    `optimize.mean_at_least is ${mean_at_least}, but no fixed mix within the bounds has so high a mean surplus. ` +
      `Lower it to ${highest} or less, or widen optimize.bounds.`,
  );
}

const mixOf = (assets: readonly string[], { weights }: Trial): Mix => recordOf(assets, (_, i) => weights[i] + 0);
