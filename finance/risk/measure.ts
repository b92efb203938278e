/** A convex measure of the risk in equally likely outcomes. Outcomes are wealth and risk is a loss: lower is better. */
export interface RiskMeasure {
  /** Leaves `outcomes` (one entry a scenario) as it is. The value is NaN if any outcome is. */
  assess(outcomes: Float64Array): Assessment;
}

/**
 * A measure's value on one sample, and the scenario weights q that attain it:
 *
 *     value = -sum(q x) - penalty
 *
 * On any other outcomes x the right-hand side is at most the measure, which makes it a cut for the optimiser.
 */
export interface Assessment {
  readonly value: number;
  readonly weights: ScenarioWeights;
  readonly penalty: number;
  /** N times what a scenario with this outcome adds to the estimate's error. It averages 0 over the sample. */
  influence(outcome: number): number;
}

/** Weights on N scenarios, kept sparse because a tail is short. */
export interface ScenarioWeights {
  /** Spread evenly: every scenario has 1 / N of it. */
  readonly even: number;
  /** The scenarios that have more, and how much more each has. */
  readonly scenarios: Int32Array;
  readonly extra: Float64Array;
}

/** The extra weights' part of sum(q x). */
export function extraSum({ scenarios, extra }: ScenarioWeights, outcomes: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < scenarios.length; k++) sum += extra[k] * outcomes[scenarios[k]];
  return sum;
}
