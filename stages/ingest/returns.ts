import { InputError, listed, suggest } from '../../errors.js';
import { isDate } from '../../formats/dates.js';
import { isNumber } from '../../formats/numbers.js';
import type { Sheet } from '../../formats/sheet.js';
import { sum } from '../../schemas/records.js';

const MONEY = /^(claims|cash.?flows?|liability|liabilities|liability.?values?)$/i;

/** Every column of a scenario or tree file that has no other use is an asset. In the order of their names. */
export function assetColumns(
  sheet: Sheet,
  known: readonly (number | undefined)[],
  optional: readonly string[],
): Map<string, number> {
  const others = [...sheet.others(known)].sort(([a], [b]) => (a < b ? -1 : 1));
  const remarks = others.filter(([, column]) => holdsWords(sheet, column));
  for (const [name] of remarks) sheet.warnings.push(`the column "${name}" holds no numbers, and is not read.`);
  const assets = others.filter((other) => !remarks.includes(other));
  if (assets.length === 0 || assets.some(([name]) => name === '' || name in Object.prototype)) {
    throw new InputError(
      `${sheet.file} needs a column of gross returns for each asset, under the asset's name. Check its header.`,
    );
  }
  // A misspelt claim would otherwise go unpaid.
  const absent = optional.filter((name) => sheet.find(name) === undefined);
  for (const [name] of assets.filter(([title]) => !sheet.reading.columns?.[title])) {
    const hint = suggest(name, absent);
    if (!MONEY.test(name) && !hint.startsWith('Did you mean')) continue;
    throw new InputError(
      `${sheet.file}: column "${name}" would be an asset's gross returns, but its name says otherwise. ` +
        `Call it ${listed(optional, 'or')}; or if it is an asset, set \`columns: { ${name}: ${name} }\`.`,
    );
  }
  return new Map(assets);
}

/** Words or dates, unlike an asset's column that is empty, has a unit in its cells or holds a spreadsheet's errors. */
function holdsWords(sheet: Sheet, column: number): boolean {
  let found = false;
  for (let row = 0; row < sheet.length; row++) {
    if (sheet.isMissing(row, column)) continue;
    const text = sheet.text(row, column);
    if (isNumber(text) || (/\d|^[#=]/.test(text) && !isDate(text))) return false;
    found = true;
  }
  return found;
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

/** The numbers in a piece of a scenario file. Those of a wide file are [scenario][period]. */
export interface Rows {
  /** Of a long file. `scenario` is a position in `names`. */
  keys?: { names: string[]; scenario: Float64Array; period: Float64Array; line: Float64Array };
  returns: Record<string, Float64Array>;
  claim?: Float64Array;
  liability?: Float64Array;
}

/** What the checks of a whole file need to know of a piece. */
export interface Summary {
  rows: number;
  scenarios: number;
  /** Absent where a wide file has none. */
  names?: string[];
  /** The latest period, and a line that has it. */
  periods: number;
  line: number;
  /** By asset. */
  tallies: Record<string, Tally>;
  hasClaims: boolean;
  hasLiabilities: boolean;
  warnings: string[];
}

export interface ReadPiece {
  rows: Rows;
  summary: Summary;
}
