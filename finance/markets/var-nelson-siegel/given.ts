import { InputError } from '../../../errors.js';
import { MAX_LAG } from '../../../schemas/equations.js';
import { CURVE_FACTORS } from '../../../schemas/factors.js';
import type { VarNelsonSiegelSettings } from '../../../schemas/market.js';
import { recordOf } from '../../../schemas/records.js';
import { checkRows, correlationTerms, DECIMAL } from '../given.js';
import { startTerms } from '../lags.js';
import { findRow, MODEL, type Parameter } from '../parameters.js';
import { statisticTerms } from '../regressions.js';
import { CRITERION_TERMS } from './estimate.js';
import { coefficientTerms, namesOf, orderIn } from './table.js';

export type Settings = Omit<VarNelsonSiegelSettings, 'parameters'>;

export function checkGiven(settings: Settings, given: Parameter[]): void {
  const names = namesOf(settings);
  const order = Math.min(orderIn(given), MAX_LAG);
  const coefficients = coefficientTerms(names, order);
  const own = [...coefficients, 'sd', ...correlationTerms(names), ...startTerms(order)];
  const terms = {
    ...recordOf(names, () => [...own, 'steady_state', ...statisticTerms(coefficients)]),
    [MODEL]: ['steps_per_year', 'decay', 'order', 'largest_root', 'observations', 'curve_error', ...CRITERION_TERMS],
  };
  checkRows(given, terms, ({ factor, term, value }) => {
    if (term === 'sd' && value < 0) return 'zero or more';
    if (term === 'decay' && !(value >= 0.01 && value <= 10)) return 'a decay a year, from 0.01 to 10';
    if (term === 'order' && value !== order) return `${order}, the longest lag that has rows`;
    const isRate = term === 'sd' || (term.startsWith('start') && CURVE_FACTORS.includes(factor));
    return isRate && Math.abs(value) > 1 ? DECIMAL : undefined;
  });

  const found = { order, decay: findRow(given, MODEL, 'decay')?.value ?? settings.decay };
  for (const key of ['order', 'decay'] as const) {
    if (typeof settings[key] !== 'number' || settings[key] === found[key]) continue;
    throw new InputError(
      `market.${key} is ${settings[key]}, but that of market.parameters is ${found[key]}. Remove market.${key}.`,
    );
  }
}
