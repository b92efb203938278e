import type { Vector } from '../../../numerics/matrix.js';
import { Descent, type Goal, HIGHEST_MEAN, leastVariance } from './descent.js';
import { between, centreOf, cornerOf, type Limits } from './limits.js';
import type { Surplus, Trial } from './surplus.js';

/** The surplus is not convex in the weights, so each end of the frontier is sought from this many starts. */
const STARTS = 2;
/** Differences below this share are rounding. */
const ROUNDING = 1e-9;

/** `count` evenly spaced values, with both ends exact. */
export const spaced = (first: number, last: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => between([first], [last], i / Math.max(count - 1, 1))[0]);

/** The mixes within some limits whose surplus has the least variance for its mean. */
export class EfficientMixes {
  readonly safest: Trial;
  private readonly starts: Trial[];
  private foundRichest?: Trial;

  constructor(
    private readonly surplus: Surplus,
    private readonly limits: Limits,
  ) {
    this.starts = surplus.of(startingMixes(limits));
    // With certain returns every mix is equally safe, and only the richest is efficient.
    const isCertain = this.starts.every((start) => Math.sqrt(start.variance) <= this.roundingOf(start));
    this.safest = this.best(isCertain ? HIGHEST_MEAN : leastVariance());
  }

  /** The mix with the highest mean. */
  get richest(): Trial {
    if (this.foundRichest) return this.foundRichest;
    const highest = this.best(HIGHEST_MEAN);
    const tie = highest.mean - this.roundingOf(highest);
    if (this.safest.mean >= tie) this.foundRichest = this.safest;
    else {
      const rival = this.descend(leastVariance(tie), highest);
      this.foundRichest = rival.mean >= tie && rival.variance < 0.9999 * highest.variance ? rival : highest;
    }
    return this.foundRichest;
  }

  reaches(mean: number): boolean {
    return mean <= this.safest.mean || mean <= this.richest.mean + 2 * this.roundingOf(this.richest);
  }

  /** The search starts from `poorer`, an efficient mix. */
  withMean(target: number, poorer = this.safest): Trial {
    if (poorer.mean >= target) return poorer;
    if (this.richest.mean <= target) return this.richest;
    const start = this.lift(poorer, target, 0.1);
    const found = this.lift(this.descend(leastVariance(target), start), target, 0.5);
    return found.variance <= start.variance ? found : start;
  }

  /** For evenly spaced means, from the safest mix to the richest. */
  frontier(points: number): Trial[] {
    const found: Trial[] = [];
    for (const mean of spaced(this.safest.mean, this.richest.mean, points))
      found.push(this.withMean(mean, found.at(-1)));
    return found;
  }

  private roundingOf({ mean }: Trial): number {
    return ROUNDING * (Math.abs(mean) + this.surplus.size);
  }

  private descend(goal: Goal, start: Trial): Trial {
    return new Descent(this.surplus, this.limits, goal).from(start);
  }

  private best(goal: Goal): Trial {
    const negligible = (trial: Trial) => 100 * goal.negligible(trial, this.surplus.size);
    return this.starts
      .toSorted((a, b) => goal.value(a) - goal.value(b))
      .slice(0, STARTS)
      .map((start) => this.descend(goal, start))
      .reduce((best, other) => (goal.value(other) < goal.value(best) - negligible(best) ? other : best));
  }

  /** Moves towards the richest mix until the mean passes `target`, by about `slack` times what it lacked at most. */
  private lift(poorer: Trial, target: number, slack: number): Trial {
    if (poorer.mean >= target) return poorer;
    const margin = Math.max(slack * (target - poorer.mean), this.roundingOf(poorer));
    let [below, above] = [poorer, this.richest];
    for (let tries = 0; tries < 100 && above.mean > target + margin; tries++) {
      // Interpolation creeps where the mean is very convex, so every third try halves the bracket.
      const share = tries % 3 === 2 ? 0.5 : (target + margin / 2 - below.mean) / (above.mean - below.mean);
      const [inner] = this.surplus.of([between(below.weights, above.weights, share)]);
      if (inner.mean >= target) above = inner;
      else below = inner;
    }
    return above;
  }
}

/** The centre, and for each asset the mixes that hold the most of it and then the most of each other asset. */
function startingMixes(limits: Limits): Vector[] {
  const assets = [...limits.keys()];
  const corners = assets.flatMap((first) =>
    assets.map((second) => {
      const scores = assets.map((i) => (i === first ? 2 : Number(i === second)));
      return cornerOf(limits, scores);
    }),
  );
  return [...new Map([centreOf(limits), ...corners].map((mix) => [mix.join(), mix])).values()];
}
