import type { RiskSettings } from '../../schemas/optimize.js';
import { cvar } from './cvar.js';
import { riskMeasure } from './registry.js';
import { errorOfInfluence } from './sample.js';

interface Assessed {
  value: number;
  /** Each scenario's first-order effect on the value. */
  influence(outcome: number): number;
}

function spreadOf(outcomes: Float64Array): Assessed {
  const mean = outcomes.reduce((total, outcome) => total + outcome, 0) / outcomes.length;
  const squares = outcomes.reduce((total, outcome) => total + (outcome - mean) * (outcome - mean), 0);
  const value = Math.sqrt(squares / Math.max(outcomes.length - 1, 1));
  return { value, influence: (outcome) => (value > 0 ? ((outcome - mean) ** 2 - value ** 2) / (2 * value) : 0) };
}

type Objective = (outcomes: Float64Array) => Assessed;

export const objectiveOf = (settings: RiskSettings, objective?: 'sd'): Objective =>
  objective ? spreadOf : (outcomes) => riskMeasure(settings).assess(outcomes);

/** How much lower the objective is than a rival's. Both meet the same scenarios, so much of their noise cancels. */
export function gainOver(rival: Float64Array, own: Float64Array, objective: Objective) {
  const [theirs, ours] = [objective(rival), objective(own)];
  const std_error = errorOfInfluence(own.length, (i) => theirs.influence(rival[i]) - ours.influence(own[i]));
  return { value: theirs.value - ours.value, std_error };
}

/** A tail of fewer scenarios than this is too thin to trust. */
export const LEAST_TAIL = 10;

/** CVaR on the first 100, 200, 500, ... scenarios, and on them all. */
export function convergenceOf(outcomes: Float64Array, confidence: number) {
  const sizes = [2, 3, 4, 5, 6, 7]
    .flatMap((power) => [1, 2, 5].map((multiple) => multiple * 10 ** power))
    .filter((size) => size < outcomes.length && tailOf(size, confidence) >= LEAST_TAIL);
  return [...sizes, outcomes.length].map((scenarios) => {
    const { value, influence } = cvar(confidence).assess(outcomes.subarray(0, scenarios));
    return { scenarios, value, std_error: errorOfInfluence(scenarios, (i) => influence(outcomes[i])) };
  });
}

/** Without the rounding that makes 10% of 100 scenarios less than 10. */
export const tailOf = (scenarios: number, confidence: number): number =>
  Number(((1 - confidence) * scenarios).toPrecision(10));

export const FEW = 5;

/**
 * The share of the tail's losses beyond VaR that its worst few scenarios make up, if they dominate it: by more than a
 * fifth, and by twice what an exponential tail would give them. `sorted` runs from the worst outcome up.
 */
export function dominance(sorted: Float64Array, confidence: number, noise: number): number | undefined {
  const size = Math.floor(tailOf(sorted.length, confidence));
  const boundary = sorted[Math.min(size, sorted.length - 1)];
  const beyond = (count: number) => sorted.subarray(0, count).reduce((total, outcome) => total + boundary - outcome, 0);
  if (size <= FEW || beyond(size) <= noise * size) return undefined;
  const exponential = (FEW / size) * (1 + Math.log(size / FEW));
  const share = beyond(FEW) / beyond(size);
  return share > Math.max(0.2, 2 * exponential) ? share : undefined;
}
