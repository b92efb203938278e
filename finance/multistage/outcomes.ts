import { sum } from '../../schemas/records.js';
import type { RowOf } from '../../schemas/tables.js';
import { nodesOf } from '../trees/tree.js';
import { expectation, type Outcome, riskMeasures } from './measures.js';
import { NEGLIGIBLE, type Policy, shareholderValue, wealthBeforeClaim } from './policy.js';
import { horizonOf, type TreeProblem } from './problem.js';

/** Final shareholder value, from the worst leaf to the best. */
export function finalValues(problem: TreeProblem, policy: Policy): Outcome[] {
  return nodesOf(horizonOf(problem))
    .map((leaf) => ({ value: shareholderValue(problem, policy, leaf), probability: problem.probability[leaf] }))
    .sort((a, b) => a.value - b.value);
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
