import { InputError } from '../../errors.js';
import type { History } from './history.js';
import { type Calibration, findRow, type Parameter } from './parameters.js';

/** A model's rows before the study's views and the history's last state are applied to them. */
interface Source extends Calibration {
  isGiven: boolean;
}

export const nothingToFit = (): InputError =>
  new InputError('The market model has nothing to be estimated from. Add a history, or give market.parameters.');

/** The user's rows if there are any, and otherwise those of a fit. */
export function sourceOf(
  history: History | undefined,
  given: Parameter[] | undefined,
  estimate: (history: History) => Calibration,
): Source {
  if (given) return { parameters: given, warnings: [], isGiven: true };
  if (history) return { ...estimate(history), isGiven: false };
  throw nothingToFit();
}

/** Gives a row the standard error of its source, unless a view or the history has since changed its value. */
export const keepErrors = (parameters: Parameter[], sources: Parameter[]): Parameter[] =>
  parameters.map((parameter) => {
    const source = findRow(sources, parameter.factor, parameter.term);
    return source?.value === parameter.value ? { ...parameter, stdError: source.stdError } : parameter;
  });

/** The table to publish: the model's final `rows`, and then a fit's statistics. Given statistics may be stale. */
export function withStatistics(rows: Parameter[], { parameters, isGiven }: Source): Parameter[] {
  const statistics = isGiven ? [] : parameters.filter(({ factor, term }) => !findRow(rows, factor, term));
  return [...keepErrors(rows, parameters), ...statistics];
}
