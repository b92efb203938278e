import { factorNames } from '../../../schemas/factors.js';
import { recordOf } from '../../../schemas/records.js';
import { checkRows, DECIMAL } from '../given.js';
import { MODEL, type Parameter } from '../parameters.js';
import { isRate, TERMS } from './coefficients.js';
import type { Settings } from './settings.js';

const MODEL_TERMS = ['steps_per_year', 'rate_shift', 'max_rate', 'log_likelihood', 'observations'];

export function checkGiven(settings: Settings, given: Parameter[]): void {
  const factors = factorNames(settings);
  const terms = recordOf([...factors, MODEL], (factor) => termsOf(factors, factor));
  checkRows(given, terms, (parameter) => unmetExpectation(factors, parameter));
}

function termsOf(factors: string[], factor: string): string[] {
  if (factor === MODEL) return MODEL_TERMS;
  return [
    ...TERMS,
    'drift',
    ...(isRate(factors.indexOf(factor)) ? ['median', 'start'] : []),
    'start.change',
    ...['omega', 'start.covariance'].flatMap((matrix) => factors.map((other) => `${matrix}.${other}`)),
  ];
}

function unmetExpectation(factors: string[], { factor, term, value }: Parameter): string | undefined {
  if (['arch', 'garch', 'rate_shift'].includes(term) && value < 0) return 'zero or more';
  if (['median', 'start', 'rate_shift', 'max_rate'].includes(term) && Math.abs(value) > 1) return DECIMAL;
  if (term === 'drift' && isRate(factors.indexOf(factor)) && value !== 0) return 'zero: a rate returns to its median';
  return undefined;
}
