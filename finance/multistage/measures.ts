import { sum } from '../../schemas/records.js';

/** Unlike scenarios, the nodes of a stage need not be equally likely. */
export interface Outcome {
  value: number;
  probability: number;
}

/** Probabilities that differ by less than this are equal but for rounding. */
const SAME_PROBABILITY = 1e-11;

export const expectation = (outcomes: readonly Outcome[], of: (value: number) => number): number =>
  sum(outcomes.map(({ value, probability }) => probability * of(value)));

/** The first of `sorted` at which the probability so far exceeds `level`. */
function passing(sorted: readonly Outcome[], level: number): number {
  let reached = 0;
  for (const { value, probability } of sorted) {
    reached += probability;
    if (reached > level) return value;
  }
  return sorted[sorted.length - 1].value;
}

/** The risk table's measures of `sorted` outcomes. One is a deficit only below `-noise`. */
export function riskMeasures(sorted: readonly Outcome[], confidence: number, noise = 0) {
  const mean = expectation(sorted, (value) => value);
  const boundary = passing(sorted, 1 - confidence + SAME_PROBABILITY);
  const cvar = expectation(sorted, (value) => Math.max(boundary - value, 0)) / (1 - confidence) - boundary;
  const deficits = sorted.filter(({ value }) => value < -noise);
  const inDeficit = expectation(deficits, () => 1);
  return {
    cvar,
    var: 0 - boundary,
    mean,
    median: (passing(sorted, 0.5 - SAME_PROBABILITY) + passing(sorted, 0.5 + SAME_PROBABILITY)) / 2,
    sd: Math.sqrt(expectation(sorted, (value) => (value - mean) ** 2)),
    deficit_probability: Math.min(inDeficit, 1),
    conditional_shortfall: inDeficit > 0 ? expectation(deficits, (value) => -value) / inDeficit : 0,
    cvar_deviation: cvar + mean,
    var_deviation: mean - boundary,
  };
}
