import { meanOf } from '../../numerics/statistics.js';
import { cvar } from './cvar.js';
import type { RiskMeasure } from './measure.js';

/** (1 - meanWeight) CVaR + meanWeight (mean loss). Sweeping the weight from 0 to 1 traces the efficient frontier. */
export function meanCvar(confidence: number, meanWeight: number): RiskMeasure {
  const tailMeasure = cvar(confidence);
  const tailWeight = 1 - meanWeight;
  return {
    assess(outcomes) {
      const tail = tailMeasure.assess(outcomes);
      const average = meanOf(outcomes);
      const { scenarios, extra } = tail.weights;
      return {
        value: tailWeight * tail.value - meanWeight * average,
        weights: { even: meanWeight, scenarios, extra: extra.map((weight) => tailWeight * weight) },
        penalty: 0,
        influence: (outcome) => tailWeight * tail.influence(outcome) - meanWeight * (outcome - average),
      };
    },
  };
}
