import { InputError } from '../../errors.js';
import { chunksOf, type Paths, pathsOf } from '../../finance/chunks.js';
import { readCsv } from '../../formats/read-csv.js';
import type { Sheet } from '../../formats/sheet.js';

interface Settings {
  train?: number;
  test: number;
  periods?: number;
  chunk_size: number;
}

export interface Contents {
  assets: string[];
  periods: number;
  counts: { train: number; test: number };
  hasClaims: boolean;
  hasLiabilities: boolean;
}

/** Outputs are named `paths.<sample>.<first scenario>.<variable>`. */
type Outputs = { contents: Contents } & Record<`paths.${string}`, Paths>;

export default function ingestScenarios(settings: Settings, { file }: { file: Uint8Array }, path: string): Outputs {
  const sheet = readCsv(file, path);
  const [scenario, period] = [sheet.column('scenario'), sheet.column('period')];
  const [claim, liability] = [sheet.find('claim'), sheet.find('liability_value')];
  const assets = sheet.header.filter((_, column) => ![scenario, period, claim, liability].includes(column)).sort();
  if (assets.length === 0 || assets.some((name) => name === '' || name in Object.prototype)) {
    throw new InputError(
      `${path} needs a column of gross returns for each asset, under the asset's name. Check its header.`,
    );
  }
  for (const asset of assets) requireGrossReturns(sheet, asset);
  const rows = arrange(sheet, scenario, period);
  const { periods = rows[0].length, test, train = rows.length - test } = settings;
  if (periods > rows[0].length) {
    throw new InputError(
      `${path} has ${rows[0].length} periods, and the study asks for ${periods}. Lower scenarios.years.`,
    );
  }
  if (train < 2 || train + test > rows.length) {
    throw new InputError(
      `${path} has ${rows.length} scenarios, too few for ${Math.max(train, 2)} to train on and ${test} to test on. ` +
        'Lower scenarios.train or scenarios.test.',
    );
  }

  const hasClaims = claim !== undefined;
  const outputs: Outputs = {
    contents: { assets, periods, counts: { train, test }, hasClaims, hasLiabilities: liability !== undefined },
  };
  for (const chunk of [
    ...chunksOf('train', train, settings.chunk_size),
    ...chunksOf('test', test, settings.chunk_size),
  ]) {
    const offset = chunk.first + (chunk.sample === 'test' ? train : 0);
    const put = (variable: string, times: number, valueAt: (rowsInOrder: number[], time: number) => number) => {
      const paths = pathsOf(chunk.scenarios, times, (i, time) => valueAt(rows[offset + i], time));
      outputs[`paths.${chunk.sample}.${chunk.first}.${variable}`] = paths;
    };
    for (const asset of assets) {
      const column = sheet.column(asset);
      const expected = 'a gross return, such as 0.97 for a loss of 3%';
      put(`return.${asset}`, periods, (own, time) => sheet.checked(own[time], column, (gross) => gross >= 0, expected));
    }
    if (hasClaims) put('claim', periods, (own, time) => sheet.number(own[time], claim));
    // The file starts at the end of period 1, so it has no liability value for time 0.
    if (liability !== undefined)
      put('liability', periods + 1, (own, time) => time && sheet.number(own[time - 1], liability));
  }
  return outputs;
}

/** Every column of another name is an asset, so a misnamed claim or a return in other units would go unnoticed. */
function requireGrossReturns(sheet: Sheet, asset: string): void {
  const refuse = (cause: string, remedy: string) =>
    new InputError(`${sheet.file}: column "${asset}" would be an asset's gross returns, but ${cause}. ${remedy}.`);
  if (/^(claims|cash.?flows?|liability|liabilities|liability.?values?)$/i.test(asset)) {
    throw refuse('its name says otherwise', 'Call it claim or liability_value, or give the asset another name');
  }
  const column = sheet.column(asset);
  const values = Array.from({ length: sheet.length }, (_, row) => Number.parseFloat(sheet.text(row, column)));
  if (values.every(Number.isNaN)) throw refuse('it holds no numbers', 'Remove the column');
  const remedy = 'Write a gain of 3% as 1.03';
  if (values.every((value) => value < 0.5)) throw refuse('every value is below 0.5', remedy);
  if (values.every((value) => value > 10)) throw refuse('every value is above 10', remedy);
}

/** [scenario][period]: the sheet's rows. Numbered scenarios are sorted, and named ones keep the file's order. */
function arrange(sheet: Sheet, scenario: number, period: number): number[][] {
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
  for (const [name, own] of byName) {
    for (let time = 1; time <= periods; time++) {
      if (time - 1 in own) continue;
      throw new InputError(
        `${sheet.file}: scenario ${name} has no period ${time}. Give every scenario periods 1 to ${periods}.`,
      );
    }
  }
  const entries = [...byName];
  if (entries.every(([name]) => /^\d+$/.test(name))) entries.sort(([a], [b]) => Number(a) - Number(b));
  return entries.map(([, own]) => own);
}
