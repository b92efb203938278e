import { InputError } from '../../errors.js';
import type { Sheet } from '../../formats/sheet.js';
import { sum } from '../../schemas/records.js';

export interface ReturnSettings {
  values?: 'gross-returns' | 'returns' | 'log-returns' | 'cumulative';
  unit?: 'percent' | 'decimal';
}

export function grossReturn(sheet: Sheet, row: number, column: number, { values, unit }: ReturnSettings): number {
  const value = sheet.number(row, column, unit === 'percent' ? -2 : 0);
  const gross = values === 'returns' ? 1 + value : values === 'log-returns' ? Math.exp(value) : value;
  if (gross >= 0 && Number.isFinite(gross)) return gross;
  const expected =
    (values ?? 'gross-returns') === 'gross-returns'
      ? 'a gross return, such as 0.97 for a loss of 3%. Correct the cell, or set `values: returns`'
      : 'a loss of at most 100%. Correct the cell, or set `unit: percent`';
  throw sheet.fault(row, column, `found ${sheet.text(row, column)}, but expected ${expected}.`);
}

export const levelIn = (sheet: Sheet, row: number, column: number): number =>
  sheet.checked(row, column, (value) => value > 0, 'a value above 0');

/** How many gross returns there are, and how many are below 0.5, above 1.8 and above 10. */
export type Tally = Record<'all' | 'low' | 'high' | 'huge', number>;

export function tallyOf(returns: Float64Array): Tally {
  const tally = { all: returns.length, low: 0, high: 0, huge: 0 };
  for (const gross of returns) {
    if (gross < 0.5) tally.low++;
    if (gross > 1.8) tally.high++;
    if (gross > 10) tally.huge++;
  }
  return tally;
}

/** A return in other units would otherwise go unnoticed. */
export function requirePlausible(tallies: Tally[], subject: string, { values }: ReturnSettings): void {
  const share = (kind: keyof Tally) => sum(tallies.map((tally) => tally[kind])) / sum(tallies.map(({ all }) => all));
  const cause =
    share('low') === 1
      ? 'every value is below 0.5'
      : share('huge') === 1
        ? 'every value is above 10'
        : (values === 'returns' || values === 'log-returns') && share('high') > 0.5
          ? 'most are gains of over 80%'
          : undefined;
  if (!cause) return;
  throw new InputError(
    `${subject} would be an asset's gross returns, but ${cause}. Write a gain of 3% as 1.03, or set \`values\` and \`unit\`.`,
  );
}
