import { InputError } from '../../../errors.js';
import { percent } from '../../wording.js';
import type { History } from '../history.js';
import type { VeqcSystem } from './system.js';

const LEAST_CEILING = 0.25;

/**
 * A GARCH in the logarithm of a rate gives the rate itself no mean. Fitted to US data it takes one path in a hundred
 * beyond 50% and a few beyond 1,000%, and the interest on a deficit there swamps every other scenario.
 */
export function defaultCeiling(history: History, [shortRate, bondYield]: string[], medians: number[]): number {
  const highest = Math.max(...history.series[shortRate], ...history.series[bondYield], ...medians);
  return Math.max(LEAST_CEILING, Math.min(2 * highest, 1));
}

export function checkCeiling({ maxRate, medians, start }: VeqcSystem): void {
  const highest = Math.max(...medians, ...start.rates);
  if (maxRate === undefined || maxRate >= highest) return;
  throw new InputError(
    `The ceiling on rates is ${percent(maxRate)}, but a rate starts at or returns to ${percent(highest)}. ` +
      'Raise market.max_rate.',
  );
}
