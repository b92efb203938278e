import type { RiskSettings } from '../../schemas/optimize.js';
import { cvar } from './cvar.js';
import type { RiskMeasure } from './measure.js';
import { quantiles } from './quantiles.js';
import { riskMeasure } from './registry.js';
import { checkedMean, errorOfInfluence, errorOfMean, workingCopy } from './sample.js';

interface Estimate {
  value: number;
  /** Null where the sample is too small to give one. */
  stdError: number | null;
}

export interface RiskStatistic extends Estimate {
  measure: string;
}

/** A quantile's standard error is read from the width of its 95% interval. */
const NORMAL_975 = 1.959963984540054;

/**
 * The risk table's rows for one strategy's terminal wealth, with standard errors for independent scenarios.
 * An outcome is a deficit only below `-noise`. Leaves `outcomes` as it is, and throws unless all are finite.
 */
export function riskStatistics(outcomes: Float64Array, settings: RiskSettings, noise: number): RiskStatistic[] {
  const { mean, sd } = moments(outcomes);
  const [boundary, median] = quantileEstimates(outcomes, [1 - settings.confidence, 0.5]);
  const { probability, shortfall } = deficits(outcomes, noise);
  const tail = measureEstimate(cvar(settings.confidence), outcomes);
  // A tail of fewer than two scenarios has no spread to measure.
  if ((1 - settings.confidence) * outcomes.length < 2) tail.stdError = null;
  const objective = settings.risk === 'cvar' ? tail : measureEstimate(riskMeasure(settings), outcomes);
  return [
    { measure: 'cvar', ...tail },
    { measure: 'var', value: 0 - boundary.value, stdError: boundary.stdError },
    { measure: 'mean', ...mean },
    { measure: 'median', ...median },
    { measure: 'sd', ...sd },
    { measure: 'deficit_probability', ...probability },
    { measure: 'conditional_shortfall', ...shortfall },
    { measure: 'objective', ...objective },
  ];
}

function measureEstimate(measure: RiskMeasure, outcomes: Float64Array): Estimate {
  const { value, influence } = measure.assess(outcomes);
  return { value, stdError: errorOfInfluence(outcomes.length, (i) => influence(outcomes[i])) };
}

function moments(outcomes: Float64Array): { mean: Estimate; sd: Estimate } {
  const count = outcomes.length;
  const average = checkedMean(outcomes, 'Terminal wealth');
  let squares = 0;
  let fourths = 0;
  for (let i = 0; i < count; i++) {
    const squared = square(outcomes[i] - average);
    squares += squared;
    fourths += square(squared);
  }
  const sd = Math.sqrt(squares / Math.max(count - 1, 1));
  // The variance is a mean of squares, and the delta method carries its error to the root. Normality is not assumed.
  const varianceError = errorOfMean(Math.max(fourths - square(squares) / count, 0), count);
  return {
    mean: { value: average, stdError: errorOfMean(squares, count) },
    sd: { value: sd, stdError: varianceError && varianceError / (2 * sd) },
  };
}

/** The count below a quantile is binomial, which brackets it with no estimate of the density (Woodruff 1952). */
function quantileEstimates(outcomes: Float64Array, levels: readonly number[]): Estimate[] {
  const brackets = levels.map((level) => {
    const reach = NORMAL_975 * Math.sqrt((level * (1 - level)) / outcomes.length);
    return level > reach && level + reach < 1 ? [level, level - reach, level + reach] : [level];
  });
  const found = quantiles(workingCopy(outcomes), brackets.flat());
  return brackets.map((bracket) => {
    const [value, lower, upper] = found.splice(0, bracket.length);
    return { value, stdError: bracket.length > 1 ? (upper - lower) / (2 * NORMAL_975) : null };
  });
}

function deficits(outcomes: Float64Array, noise: number): { probability: Estimate; shortfall: Estimate } {
  // Multiplying by 0 or 1 is several times quicker than a branch that the processor cannot predict.
  let count = 0;
  let total = 0;
  for (let i = 0; i < outcomes.length; i++) {
    const inDeficit = +(outcomes[i] < -noise);
    count += inDeficit;
    total -= inDeficit * outcomes[i];
  }
  const shortfall = count > 0 ? total / count : 0;
  let squares = 0;
  for (let i = 0; i < outcomes.length; i++) squares += square(+(outcomes[i] < -noise) * (outcomes[i] + shortfall));

  const probability = count / outcomes.length;
  return {
    probability: { value: probability, stdError: errorOfMean(count * (1 - probability), outcomes.length) },
    shortfall: { value: shortfall, stdError: errorOfMean(squares, count) },
  };
}

/** V8 compiles `x ** 2` to a call of its general power function. */
function square(x: number): number {
  return x * x;
}
