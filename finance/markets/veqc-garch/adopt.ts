import { InputError, listed } from '../../../errors.js';
import { dependentVariables, type Matrix } from '../../../numerics/matrix.js';
import { factorNames } from '../../../schemas/factors.js';
import { percent } from '../../wording.js';
import { stepsOf } from '../given.js';
import type { History } from '../history.js';
import { type Calibration, findRow, MODEL, type Parameter, row } from '../parameters.js';
import { keepErrors } from '../source.js';
import { checkCeiling } from './ceiling.js';
import { BOND_YIELD, isRate, SHORT_RATE, TERMS } from './coefficients.js';
import { takeLogs } from './sample.js';
import { checkAboveShift, driftOf, type Settings } from './settings.js';
import { checkStability } from './stability.js';
import { filterState } from './state.js';
import { readSystem, writeSystem } from './table.js';

/** A user's parameters, if they are sound. The study's views and fixed values win, and a history sets the start. */
export function adopt(settings: Settings, history: History | undefined, given: Parameter[]): Calibration {
  const factors = factorNames(settings);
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

  return { parameters: keepErrors(writeSystem(system), rows), warnings };
}

/** The rows that the study implies. They go first, because the first of two rows is the one that is read. */
function overrides(settings: Settings, history: History | undefined, given: Parameter[]): Parameter[] {
  const steps = stepsOf(given, history);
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

function checkDefinite(name: string, factors: string[], matrix: Matrix): void {
  const culprits = dependentVariables(matrix).map((i) => factors[i]);
  if (culprits.length === 0) return;
  const fault =
    culprits.length === 1
      ? `the variance of ${culprits[0]} is not positive. Raise it`
      : `the covariances of ${listed(culprits)} are too large for their variances. Correct those rows`;
  throw new InputError(`The ${name} in market.parameters is not positive definite: ${fault}.`);
}
