import { InputError, listed, suggest } from '../../errors.js';
import { dependentVariables, type Matrix } from '../../numerics/matrix.js';
import { deviationOf } from '../../numerics/statistics.js';
import { formatMonth } from '../../schemas/calendar.js';
import type { History } from './history.js';

export function seriesOf({ months, series }: History, name: string): Float64Array {
  if (months.length === 0) {
    throw new InputError('The history has no periods. Move history.from earlier, or as_of later.');
  }
  if (Object.hasOwn(series, name)) return series[name];
  throw new InputError(`The market needs ${name}, which history.series lacks. ${suggest(name, Object.keys(series))}`);
}

function checked(history: History, name: string, isValid: (value: number) => boolean, rule: string): Float64Array {
  const values = seriesOf(history, name);
  const t = values.findIndex((value) => !isValid(value));
  if (t < 0) return values;
  throw new InputError(
    `${name} in ${formatMonth(history.months[t])} is ${values[t]}, but ${rule}. Correct history.series.${name}.`,
  );
}

export const ratesOf = (history: History, name: string): Float64Array =>
  checked(history, name, (rate) => Math.abs(rate) <= 1, 'a rate must be a decimal, or have `unit: percent`');

export function levelsOf(history: History, name: string): Float64Array {
  const isLevel = (level: number) => level > 0 && level < Infinity;
  return checked(history, name, isLevel, 'an index must be a positive level, not a return');
}

/** An index's log growth over each period but the first. */
export function logGrowthOf(history: History, name: string): Float64Array {
  const levels = levelsOf(history, name);
  return levels.slice(1).map((level, t) => Math.log(level / levels[t]));
}

/** Less than this, in a change of a logarithm or in the unexplained share of a variance, is a file's rounding. */
export const NEGLIGIBLE = 1e-8;

export function checkVaries(name: string, changes: Float64Array, alternative = 'give market.parameters'): void {
  if (deviationOf(changes) >= NEGLIGIBLE) return;
  throw new InputError(
    `${name} is constant, or grows at a constant rate, so it has no risk to estimate. ` +
      `Check history.series.${name}, or ${alternative}.`,
  );
}

/** `covariance` is that of the series' changes. `alternative` is told the place of the last series at fault. */
export function checkNotCollinear(names: string[], covariance: Matrix, alternative: (last: number) => string): void {
  const culprits = dependentVariables(covariance, NEGLIGIBLE);
  if (culprits.length === 0) return;
  throw new InputError(
    `${listed(culprits.map((i) => names[i]))} are collinear: the changes of one follow from the rest. ` +
      `Check their columns in history.series, or ${alternative(Math.max(...culprits))}.`,
  );
}

export function checkLength({ months, frequency }: History, least: number): void {
  if (months.length >= least) return;
  throw new InputError(
    `The history is too short: it has ${months.length} ${frequency}s, and the market model needs ${least}. ` +
      'Move history.from earlier, or give market.parameters.',
  );
}
