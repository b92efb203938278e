import type { RiskMeasure } from './measure.js';
import { scenariosNotAbove } from './sample.js';

/** A scenario this many risk tolerances above the worst has under 2e-22 of its weight, and is left out. */
const NEGLIGIBLE = 50;

/**
 * The sure loss that an investor with exponential utility would take in exchange for the outcomes x:
 *
 *     riskTolerance ln mean(exp(-x / riskTolerance))
 *
 * Outcomes are measured from the worst, so that no exponent is positive and nothing overflows.
 */
export function entropic(riskTolerance: number): RiskMeasure {
  return {
    assess(outcomes) {
      const worst = least(outcomes);
      const scenarios = scenariosNotAbove(outcomes, worst + NEGLIGIBLE * riskTolerance);
      const exponents = new Float64Array(scenarios.length);
      const extra = new Float64Array(scenarios.length);
      let total = 0;
      for (let k = 0; k < scenarios.length; k++) {
        exponents[k] = (worst - outcomes[scenarios[k]]) / riskTolerance;
        extra[k] = Math.exp(exponents[k]);
        total += extra[k];
      }
      let meanExponent = 0;
      for (let k = 0; k < scenarios.length; k++) {
        extra[k] /= total;
        meanExponent += extra[k] * exponents[k];
      }
      const logMean = logMeanExp(exponents, total, outcomes.length);
      return {
        value: riskTolerance * logMean - worst,
        weights: { even: 0, scenarios, extra },
        // The weights' entropy relative to equal weights, priced at the risk tolerance.
        penalty: riskTolerance * (meanExponent - logMean),
        influence: (outcome) => riskTolerance * Math.expm1((worst - outcome) / riskTolerance - logMean),
      };
    },
  };
}

/** ln(total / count). A tolerance that dwarfs the outcomes puts every term near 1, where only expm1 keeps its digits. */
function logMeanExp(exponents: Float64Array, total: number, count: number): number {
  if (total < 0.9 * count) return Math.log(total / count);
  let excess = exponents.length - count;
  for (let k = 0; k < exponents.length; k++) excess += Math.expm1(exponents[k]);
  return Math.log1p(excess / count);
}

function least(outcomes: Float64Array): number {
  let worst = Number.POSITIVE_INFINITY;
  for (let i = 0; i < outcomes.length; i++) if (outcomes[i] < worst) worst = outcomes[i];
  return worst;
}
