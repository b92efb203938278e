import { orderStatistic } from '../../numerics/order-statistics.js';
import { extraSum, type RiskMeasure, type ScenarioWeights } from './measure.js';
import { scenariosNotAbove, workingCopy } from './sample.js';

/** Conditional value at risk: the mean loss in the worst 1 - confidence of the scenarios. */
export function cvar(confidence: number): RiskMeasure {
  const tailShare = 1 - confidence;
  return {
    assess(outcomes) {
      const tailSize = tailShare * outcomes.length;
      const boundary = orderStatistic(workingCopy(outcomes), Math.ceil(tailSize) - 1);
      const weights = tailWeights(outcomes, boundary, tailSize);
      const value = 0 - extraSum(weights, outcomes);
      return {
        value,
        weights,
        penalty: 0,
        influence: (outcome) => Math.max(boundary - outcome, 0) / tailShare - boundary - value,
      };
    },
  };
}

/** The tail's size is a fraction in general: scenarios below the boundary count in full, and those on it share the rest. */
function tailWeights(outcomes: Float64Array, boundary: number, tailSize: number): ScenarioWeights {
  const scenarios = scenariosNotAbove(outcomes, boundary);
  let below = 0;
  for (let k = 0; k < scenarios.length; k++) if (outcomes[scenarios[k]] < boundary) below++;
  const boundaryShare = (tailSize - below) / (scenarios.length - below);

  const extra = new Float64Array(scenarios.length);
  for (let k = 0; k < extra.length; k++) extra[k] = (outcomes[scenarios[k]] < boundary ? 1 : boundaryShare) / tailSize;
  return { even: 0, scenarios, extra };
}
