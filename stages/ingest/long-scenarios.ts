import { InputError } from '../../errors.js';
import type { Reading } from '../../formats/grid.js';
import { isNumber } from '../../formats/numbers.js';
import { readTable } from '../../formats/read-table.js';
import type { Sheet } from '../../formats/sheet.js';
import { assetColumns, grossReturn, type Imported, type ReturnSettings, requirePlausible } from './returns.js';

/** A row for each scenario and period, and a column for each asset. */
export async function readLong(file: Uint8Array, path: string, reading: Reading & ReturnSettings): Promise<Imported> {
  const sheet = await readTable(file, path, reading, ['scenario', 'period', 'claim', 'liability_value']);
  const [scenario, period] = [sheet.required('scenario'), sheet.required('period')];
  const [claimColumn, liabilityColumn] = [sheet.find('claim'), sheet.find('liability_value')];
  const columns = assetColumns(sheet, [scenario, period, claimColumn, liabilityColumn]);
  for (const [asset, column] of columns) requireAsset(sheet, asset, column);
  const { positions, periods } = arrange(sheet, scenario, period);

  const assets = [...columns].map(([name, column]) => ({ name, column, gross: new Float64Array(sheet.length) }));
  const [claim, liability] = [claimColumn, liabilityColumn].map((column) =>
    column === undefined ? undefined : { column, values: new Float64Array(sheet.length) },
  );
  for (const [row, position] of positions.entries()) {
    for (const { column, gross } of assets) gross[position] = grossReturn(sheet, row, column, reading);
    if (claim) claim.values[position] = sheet.number(row, claim.column);
    if (liability) liability.values[position] = sheet.number(row, liability.column);
  }
  for (const { name, gross } of assets) requirePlausible(gross, `${sheet.file}: column "${name}"`, reading);
  return {
    scenarios: sheet.length / periods,
    periods,
    returns: new Map(assets.map(({ name, gross }) => [name, gross])),
    claim: claim?.values,
    liability: liability?.values,
    warnings: sheet.warnings,
  };
}

/** Every column of another name is an asset, so a misnamed claim would go unnoticed. */
function requireAsset(sheet: Sheet, asset: string, column: number): void {
  const refuse = (cause: string, remedy: string) =>
    new InputError(`${sheet.file}: column "${asset}" would be an asset's gross returns, but ${cause}. ${remedy}.`);
  if (/^(claims|cash.?flows?|liability|liabilities|liability.?values?)$/i.test(asset)) {
    throw refuse('its name says otherwise', 'Call it claim or liability_value, or give the asset another name');
  }
  for (let row = 0; row < sheet.length; row++) if (isNumber(sheet.text(row, column))) return;
  throw refuse('it holds no numbers', 'Remove the column');
}

/** Each row's place in [scenario][period]. Numbered scenarios are sorted, and named ones keep the file's order. */
function arrange(sheet: Sheet, scenario: number, period: number): { positions: Uint32Array; periods: number } {
  const byName = new Map<string, number[]>();
  const isPeriod = (value: number) => Number.isInteger(value) && value >= 1 && value <= sheet.length;
  let periods = 0;
  for (let row = 0; row < sheet.length; row++) {
    const [name, time] = [sheet.text(row, scenario), sheet.checked(row, period, isPeriod, 'a period counted from 1')];
    const own = byName.get(name) ?? [];
    if (time - 1 in own) {
      throw sheet.fault(
        row,
        period,
        `scenario ${name} has period ${time} on line ${sheet.line(own[time - 1])} too. Keep one.`,
      );
    }
    own[time - 1] = row;
    byName.set(name, own);
    periods = Math.max(periods, time);
  }
  const entries = [...byName];
  if (entries.every(([name]) => /^\d+$/.test(name))) entries.sort(([a], [b]) => Number(a) - Number(b));
  const positions = new Uint32Array(sheet.length);
  for (const [i, [name, own]] of entries.entries()) {
    for (let time = 0; time < periods; time++) {
      if (!(time in own)) {
        throw new InputError(
          `${sheet.file}: scenario ${name} has no period ${time + 1}. Give every scenario periods 1 to ${periods}.`,
        );
      }
      positions[own[time]] = i * periods + time;
    }
  }
  return { positions, periods };
}
