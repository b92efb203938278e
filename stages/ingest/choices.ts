import type { Sex } from '../../finance/liabilities/cohorts.js';
import type { Sheet } from '../../formats/sheet.js';

export const SEXES = new Map<string, Sex>([
  ['m', 'male'],
  ['male', 'male'],
  ['man', 'male'],
  ['men', 'male'],
  ['woman', 'female'],
  ['women', 'female'],
  ['f', 'female'],
  ['female', 'female'],
]);

export function oneOf<T>(choices: Map<string, T>, sheet: Sheet, row: number, column: number): T {
  const text = sheet.text(row, column);
  const choice = choices.get(text.toLowerCase());
  if (choice !== undefined) return choice;
  throw sheet.fault(
    row,
    column,
    `${JSON.stringify(text)} is not known. Write one of ${[...choices.keys()].join(', ')}.`,
  );
}
