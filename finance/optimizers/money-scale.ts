import type { RiskMeasure } from '../risk/measure.js';
import { quantiles } from '../risk/quantiles.js';

/** Scenarios enough to tell a fund's order of magnitude. */
const SAMPLE = 255;
/** A fund this much smaller than the largest holds only rounding error, as one that matches its claims does. */
const NOISE = 1e-10;

/**
 * The amount of money that the optimiser counts as 1, so that its tolerances mean the same in euros as in billions.
 * It is the lower quartile of the funds' median sizes: a few huge outcomes, or a few huge funds, do not move it.
 */
export function moneyScale(outcomes: readonly Float64Array[], measure: RiskMeasure): number {
  const riskOfNothing = Math.abs(measure.assess(Float64Array.of(0)).value);
  const sizes = Float64Array.of(riskOfNothing, ...outcomes.map(medianSize));
  const largest = Math.max(...sizes);
  if (largest === 0) return 1;
  const significant = sizes.filter((size) => size > NOISE * largest);
  return quantiles(significant, [0.25])[0];
}

/** The median absolute outcome, among the first few that are not 0. */
function medianSize(outcomes: Float64Array): number {
  const sizes: number[] = [];
  for (let i = 0; i < outcomes.length && sizes.length < SAMPLE; i++) {
    if (outcomes[i] !== 0) sizes.push(Math.abs(outcomes[i]));
  }
  return sizes.length > 0 ? quantiles(Float64Array.from(sizes), [0.5])[0] : 0;
}
