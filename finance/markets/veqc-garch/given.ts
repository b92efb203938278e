import { InputError, listed, suggest } from '../../../errors.js';
import { dependentVariables, type Matrix } from '../../../numerics/matrix.js';
import { stepsPerYear } from '../../../schemas/calendar.js';
import type { History } from '../history.js';
import type { Calibration, Parameter } from '../parameters.js';
import { checkCeiling } from './ceiling.js';
import { BOND_YIELD, isRate, SHORT_RATE, TERMS } from './coefficients.js';
import { takeLogs } from './sample.js';
import { checkAboveShift, driftOf, percent, type Settings } from './settings.js';
import { checkStability } from './stability.js';
import { filterState } from './state.js';
import { factorNames, findRow, MODEL, readSystem, row, writeSystem } from './table.js';

const MODEL_TERMS = ['steps_per_year', 'rate_shift', 'max_rate', 'log_likelihood', 'observations'];
const MATRICES = ['omega', 'start.covariance'];

/** Checks and completes a user's parameters. The study's views and fixed values win, and a history sets the start. */
export function adopt(settings: Settings, history: History | undefined, given: Parameter[]): Calibration {
  const factors = factorNames(settings);
  for (const parameter of given) checkRow(factors, given, parameter);
  const rows = [...overrides(settings, history, given), ...given];
  const system = readSystem(settings, rows);

  checkDefinite('omega', factors, system.omega);
  const warnings = checkStability(
    system,
    settings.max_half_life,
    'Correct market.parameters, or override it with market.fixed.',
  );
  const checkRate = (subject: string, rate: number) =>
    checkAboveShift(
      subject,
      rate,
      system.shift,
      'Raise the rate, or use parameters fitted with a larger market.rate_shift.',
    );
  for (const i of [SHORT_RATE, BOND_YIELD]) {
    const name = factors[i];
    checkRate(
      name in settings.views ? `market.views.${name}` : `The median of ${name} in market.parameters`,
      system.medians[i],
    );
    if (!history) checkRate(`The start of ${name} in market.parameters`, system.start.rates[i]);
  }
  if (history) system.start = filterState(takeLogs(settings, history, system.shift), system);
  else checkDefinite('start.covariance', factors, system.start.covariance);
  checkCeiling(system);

  const parameters = writeSystem(system).map((parameter) => {
    const source = findRow(rows, parameter.factor, parameter.term);
    return source?.value === parameter.value ? { ...parameter, stdError: source.stdError } : parameter;
  });
  return { parameters, warnings };
}

/** The rows that the study implies. They go first, because the first of two rows is the one that is read. */
function overrides(settings: Settings, history: History | undefined, given: Parameter[]): Parameter[] {
  const historySteps = history && stepsPerYear(history.frequency);
  const steps = findRow(given, MODEL, 'steps_per_year')?.value ?? historySteps ?? 12;
  if (history && steps !== historySteps) {
    throw new InputError(
      `market.parameters is for ${steps} steps a year, but the history has ${historySteps}. ` +
        `Set history.frequency to ${steps === 12 ? 'month' : 'quarter'}.`,
    );
  }
  const shift = findRow(given, MODEL, 'rate_shift')?.value ?? settings.rate_shift ?? 0;
  if (shift !== (settings.rate_shift ?? shift)) {
    throw new InputError(
      `market.parameters is for a rate shift of ${percent(shift)}, and its coefficients hold for no other. ` +
        'Remove market.rate_shift, or remove market.parameters to estimate afresh.',
    );
  }

  const rows = [row(MODEL, 'steps_per_year', steps), row(MODEL, 'rate_shift', shift)];
  if (settings.max_rate !== undefined) rows.push(row(MODEL, 'max_rate', settings.max_rate));
  for (const [i, factor] of factorNames(settings).entries()) {
    const view = settings.views[factor];
    if (view !== undefined)
      rows.push(isRate(i) ? row(factor, 'median', view) : row(factor, 'drift', driftOf(view, steps)));
    for (const term of TERMS) {
      const value = settings.fixed[factor]?.[term];
      if (value !== undefined) rows.push(row(factor, term, value));
    }
  }
  return rows;
}

function termsOf(factors: string[], factor: string): string[] {
  if (factor === MODEL) return MODEL_TERMS;
  return [
    ...TERMS,
    'drift',
    ...(isRate(factors.indexOf(factor)) ? ['median', 'start'] : []),
    'start.change',
    ...MATRICES.flatMap((matrix) => factors.map((other) => `${matrix}.${other}`)),
  ];
}

function checkRow(factors: string[], given: Parameter[], parameter: Parameter): void {
  const { factor, term, value } = parameter;
  if (factor !== MODEL && !factors.includes(factor)) {
    throw new InputError(
      `market.parameters has rows for "${factor}", which is not market.short_rate, market.bond_yield or one of ` +
        `market.indices. ${suggest(factor, factors)}`,
    );
  }
  const terms = termsOf(factors, factor);
  if (!terms.includes(term)) {
    throw new InputError(`market.parameters has the unknown term "${term}" for ${factor}. ${suggest(term, terms)}`);
  }
  if (given.filter((other) => other.factor === factor && other.term === term).length > 1) {
    throw new InputError(`market.parameters gives the ${term} of ${factor} more than once. Keep one row.`);
  }
  const expected = unmetExpectation(factors, given, parameter);
  if (expected)
    throw new InputError(`market.parameters gives ${value} for the ${term} of ${factor}. Make it ${expected}.`);
}

function unmetExpectation(
  factors: string[],
  given: Parameter[],
  { factor, term, value }: Parameter,
): string | undefined {
  if (!Number.isFinite(value)) return 'a finite number';
  if (term === 'steps_per_year' && value !== 12 && value !== 4) return '12 or 4';
  if (['arch', 'garch', 'rate_shift'].includes(term) && value < 0) return 'zero or more';
  if (['median', 'start', 'rate_shift', 'max_rate'].includes(term) && Math.abs(value) > 1)
    return 'a decimal, such as 0.035 for 3.5%';
  if (term === 'drift' && isRate(factors.indexOf(factor)) && value !== 0) return 'zero: a rate returns to its median';
  const matrix = MATRICES.find((name) => term.startsWith(`${name}.`));
  const mirror = matrix && findRow(given, term.slice(matrix.length + 1), `${matrix}.${factor}`);
  if (mirror && mirror.value !== value)
    return `equal to the ${mirror.term} of ${mirror.factor}, or keep only one of the two`;
  return undefined;
}

function checkDefinite(name: string, factors: string[], matrix: Matrix): void {
  const culprits = dependentVariables(matrix).map((i) => factors[i]);
  if (culprits.length === 0) return;
  const fault =
    culprits.length === 1
      ? `the variance of ${culprits[0]} is not positive. Raise it`
      : `the covariances of ${listed(culprits)} are too large for their variances. Correct those rows`;
  throw new InputError(`The ${name} in market.parameters is not positive definite: ${fault}.`);
}
