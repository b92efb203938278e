import { recordOf } from '../../../schemas/records.js';
import { checkRows, correlationTerms, DECIMAL } from '../given.js';
import { MODEL, type Parameter } from '../parameters.js';
import { namesOf, type Structure } from './table.js';

export function checkGiven(structure: Structure, given: Parameter[]): void {
  const names = namesOf(structure);
  const terms = {
    [structure.short_rate]: ['start'],
    ...recordOf(names, () => ['drift', 'volatility', ...correlationTerms(names)]),
    [MODEL]: ['observations'],
  };
  checkRows(given, terms, ({ factor, term, value }) => {
    if (term === 'volatility' && factor === structure.liability && value < 0) return 'zero or more';
    if (term === 'volatility' && factor !== structure.liability && value <= 0) return 'positive';
    return ['start', 'drift', 'volatility'].includes(term) && Math.abs(value) > (term === 'start' ? 1 : 2)
      ? DECIMAL
      : undefined;
  });
}
