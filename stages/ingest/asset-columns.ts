import { InputError, listed, suggest } from '../../errors.js';
import { isDate } from '../../formats/dates.js';
import { isNumber } from '../../formats/numbers.js';
import type { Sheet } from '../../formats/sheet.js';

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
