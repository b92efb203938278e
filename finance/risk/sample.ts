import { InputError } from '../../errors.js';
import { meanOf } from '../../numerics/statistics.js';

// Faulting in fresh pages for each sample costs as much as all the arithmetic on it, so working space is kept.
let spareOutcomes = new Float64Array();
let spareScenarios = new Int32Array();

/** A copy to reorder and then forget: the next call overwrites it. */
export function workingCopy(outcomes: Float64Array): Float64Array {
  if (spareOutcomes.length < outcomes.length) spareOutcomes = new Float64Array(outcomes.length);
  spareOutcomes.set(outcomes);
  return spareOutcomes.subarray(0, outcomes.length);
}

/** The mean, which doubles as the check that every outcome is a finite number. `subject` opens the error's message. */
export function checkedMean(outcomes: Float64Array, subject: string): number {
  if (outcomes.length === 0) throw new RangeError(`${subject} has no scenarios.`);
  const average = meanOf(outcomes);
  if (Number.isFinite(average)) return average;
  const scenario = outcomes.findIndex((outcome) => !Number.isFinite(outcome));
  const fault = scenario < 0 ? 'is too large to add up' : `is ${outcomes[scenario]} in scenario ${scenario + 1}`;
  throw new InputError(`${subject} ${fault}. Check the returns and claims, and that the market is not explosive.`);
}

/** The scenarios whose outcome is not above `level`. A NaN is among them, so that it spoils any sum over them. */
export function scenariosNotAbove(outcomes: Float64Array, level: number): Int32Array {
  if (spareScenarios.length < outcomes.length) spareScenarios = new Int32Array(outcomes.length);
  const scenarios = spareScenarios;
  let count = 0;
  for (let i = 0; i < outcomes.length; i++) {
    scenarios[count] = i;
    count += +!(outcomes[i] > level);
  }
  return scenarios.slice(0, count);
}

/** The standard error of a mean of `count` terms whose squared deviations sum to `squares`. */
export const errorOfMean = (squares: number, count: number): number | null =>
  count > 1 ? Math.sqrt(squares / (count - 1) / count) : null;

/** An estimate's standard error, from each scenario's influence on it. */
export function errorOfInfluence(count: number, influenceAt: (scenario: number) => number): number | null {
  let squares = 0;
  for (let i = 0; i < count; i++) {
    const influence = influenceAt(i);
    squares += influence * influence;
  }
  return errorOfMean(squares, count);
}
