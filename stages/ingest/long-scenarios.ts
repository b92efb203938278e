import { InputError } from '../../errors.js';
import type { Reading } from '../../formats/grid.js';
import { isNumber } from '../../formats/numbers.js';
import { readTable } from '../../formats/read-table.js';
import type { Sheet } from '../../formats/sheet.js';
import { mapValues } from '../../schemas/records.js';
import { assetColumns } from './asset-columns.js';
import type { ReadPiece } from './piece.js';
import { grossReturn, levelIn, type ReturnSettings, tallyOf } from './returns.js';

const AMOUNTS = ['claim', 'liability_value'];

/** A row for each scenario and period, and a column for each asset. */
export async function readLong(file: Uint8Array, path: string, reading: Reading & ReturnSettings): Promise<ReadPiece> {
  const sheet = await readTable(file, path, reading, ['scenario', 'period', ...AMOUNTS]);
  const [scenario, period] = [sheet.required('scenario'), sheet.required('period')];
  const [claim, liability] = AMOUNTS.map((name) => sheet.find(name));
  const { first } = sheet;
  const length = sheet.length - first;
  // A filter may leave a piece no rows, and so nothing by which to tell an asset from row numbers.
  const assets = length > 0 ? [...assetColumns(sheet, [scenario, period, claim, liability], AMOUNTS)] : [];
  for (const [asset, column] of assets) requireNumbers(sheet, asset, column);

  const cumulative = reading.values === 'cumulative';
  const isPeriod = (value: number) => Number.isInteger(value) && value >= (cumulative ? 0 : 1);
  const expected = cumulative ? 'a period counted from 0' : 'a period counted from 1, or `values: cumulative`';
  const column = () => new Float64Array(length);
  const keys = { scenario: column(), period: column(), line: column() };
  const [returns, claims, liabilities] = [assets.map(column), column(), column()];
  const names = new Map<string, number>();
  const latest = { periods: 0, line: 0 };
  for (let i = 0, row = first; i < length; i++, row++) {
    const [name, time] = [sheet.text(row, scenario), sheet.checked(row, period, isPeriod, expected)];
    if (!names.has(name)) names.set(name, names.size);
    keys.scenario[i] = names.get(name) as number;
    keys.period[i] = time;
    keys.line[i] = sheet.line(row, period);
    if (time > latest.periods) Object.assign(latest, { periods: time, line: keys.line[i] });
    for (const [j, [, position]] of assets.entries())
      returns[j][i] = cumulative ? levelIn(sheet, row, position) : grossReturn(sheet, row, position, reading);
    if (time > 0) {
      if (claim !== undefined) claims[i] = sheet.number(row, claim);
      if (liability !== undefined) liabilities[i] = sheet.number(row, liability);
    } else if (claim !== undefined && !sheet.isMissing(row, claim)) {
      sheet.checked(row, claim, (amount) => amount === 0, 'no claim before period 1');
    }
  }
  const byAsset = Object.fromEntries(assets.map(([name], j) => [name, returns[j]]));
  return {
    rows: {
      keys: { ...keys, names: [...names.keys()] },
      returns: byAsset,
      claim: claim === undefined ? undefined : claims,
      liability: liability === undefined ? undefined : liabilities,
    },
    summary: {
      ...latest,
      rows: length,
      scenarios: names.size,
      names: [...names.keys()],
      tallies: mapValues(byAsset, (values) => tallyOf(cumulative ? new Float64Array() : values)),
      hasClaims: claim !== undefined,
      hasLiabilities: liability !== undefined,
      warnings: sheet.warnings,
    },
  };
}

function requireNumbers(sheet: Sheet, asset: string, column: number): void {
  for (let row = 0; row < sheet.length; row++) if (isNumber(sheet.text(row, column))) return;
  throw new InputError(
    `${sheet.file}: column "${asset}" would be an asset's gross returns, but it holds no numbers. Remove the column.`,
  );
}
