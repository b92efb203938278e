import { sum } from '../../schemas/records.js';
import type { RowOf } from '../../schemas/tables.js';
import { NEGLIGIBLE, type Policy, shareholderValue, wealthBeforeClaim } from './policy.js';
import { horizonOf, nodesOf, type TreeProblem } from './problem.js';

interface Outcome {
  value: number;
  probability: number;
}

/** Probabilities that differ by less than this are equal but for rounding. */
const SAME_PROBABILITY = 1e-11;

const expectation = (outcomes: readonly Outcome[], of: (value: number) => number): number =>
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

/** Final shareholder value, from the worst leaf to the best. */
export function finalValues(problem: TreeProblem, policy: Policy): Outcome[] {
  return nodesOf(horizonOf(problem))
    .map((leaf) => ({ value: shareholderValue(problem, policy, leaf), probability: problem.probability[leaf] }))
    .sort((a, b) => a.value - b.value);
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

export function targetRows(problem: TreeProblem, policy: Policy): RowOf<'targets'>[] {
  const { targets, stages, probability, unit } = problem;
  return targets.map(({ stage, level, weight }) => {
    const gaps = nodesOf(stages[stage]).map((node) => ({
      value: level - wealthBeforeClaim(problem, policy, node),
      probability: probability[node],
    }));
    // An optimal policy often lands exactly on its target, which is a hit.
    const hits = expectation(gaps, (gap) => +(gap <= NEGLIGIBLE * unit));
    const expected_shortfall = expectation(gaps, (gap) => Math.max(gap, 0));
    return { time: stages[stage].time, level, weight, expected_shortfall, hit_rate: hits / expectation(gaps, () => 1) };
  });
}

/** The objective is the sum of each term's weight times its value. */
export function objectiveTerms(problem: TreeProblem, policy: Policy): RowOf<'objective_terms'>[] {
  const { settings, probability } = problem;
  const horizon = horizonOf(problem);
  if (settings.objective === 'cvar') {
    const { confidence } = settings;
    const { cvar } = riskMeasures(finalValues(problem, policy), confidence);
    return [{ term: 'cvar', time: horizon.time, confidence, weight: 1, value: cvar }];
  }
  const term = (name: string, time: number, weight: number, value: number) => ({
    term: name,
    time,
    confidence: null,
    weight,
    value,
  });
  const wealth = sum(nodesOf(horizon).map((leaf) => probability[leaf] * policy.wealth[leaf]));
  return [
    ...targetRows(problem, policy).map((row) => term('shortfall', row.time, 0 - row.weight, row.expected_shortfall)),
    term('terminal_wealth', horizon.time, settings.terminal_wealth_weight, wealth),
  ];
}

export const objectiveOf = (problem: TreeProblem, policy: Policy): number =>
  sum(objectiveTerms(problem, policy).map(({ weight, value }) => weight * value));

export function summaryOf(problem: TreeProblem, policy: Policy) {
  const { mean, sd, cvar } = riskMeasures(finalValues(problem, policy), problem.settings.confidence);
  return { objective: objectiveOf(problem, policy), mean, sd, cvar };
}
