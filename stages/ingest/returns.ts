import { InputError } from '../../errors.js';
import type { Sheet } from '../../formats/sheet.js';

/** Every column of a scenario or tree file that has no other use is an asset. In the order of their names. */
export function assetColumns(sheet: Sheet, known: readonly (number | undefined)[]): Map<string, number> {
  const assets = [...sheet.others(known)].sort(([a], [b]) => (a < b ? -1 : 1));
  if (assets.length === 0 || assets.some(([name]) => name === '' || name in Object.prototype)) {
    throw new InputError(
      `${sheet.file} needs a column of gross returns for each asset, under the asset's name. Check its header.`,
    );
  }
  return new Map(assets);
}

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

/** A return in other units would otherwise go unnoticed. */
export function requirePlausible(returns: Float64Array, subject: string, { values }: ReturnSettings): void {
  const cause = returns.every((gross) => gross < 0.5)
    ? 'every value is below 0.5'
    : returns.every((gross) => gross > 10)
      ? 'every value is above 10'
      : (values === 'returns' || values === 'log-returns') &&
          returns.filter((gross) => gross > 1.8).length > returns.length / 2
        ? 'most are gains of over 80%'
        : undefined;
  if (!cause) return;
  throw new InputError(
    `${subject} would be an asset's gross returns, but ${cause}. Write a gain of 3% as 1.03, or set \`values\` and \`unit\`.`,
  );
}

/** Scenarios as a file has them: each variable is [scenario][period]. */
export interface Imported {
  scenarios: number;
  periods: number;
  returns: Map<string, Float64Array>;
  claim?: Float64Array;
  liability?: Float64Array;
  warnings: string[];
}
