import type { RiskMeasure } from './measure.js';
import { scenariosNotAbove } from './sample.js';

/** The mean of max(target - outcome, 0) over all scenarios, those that meet the target included. */
export function expectedShortfall(target: number): RiskMeasure {
  return {
    assess(outcomes) {
      const scenarios = scenariosNotAbove(outcomes, target);
      let total = 0;
      for (let k = 0; k < scenarios.length; k++) total += target - outcomes[scenarios[k]];
      const value = total / outcomes.length;
      return {
        value,
        weights: { even: 0, scenarios, extra: new Float64Array(scenarios.length).fill(1 / outcomes.length) },
        penalty: -target * (scenarios.length / outcomes.length),
        influence: (outcome) => Math.max(target - outcome, 0) - value,
      };
    },
  };
}
