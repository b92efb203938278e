import { InputError } from '../../errors.js';
import { isDate } from '../../formats/dates.js';
import type { Reading } from '../../formats/grid.js';
import { isNumber } from '../../formats/numbers.js';
import { readMatrix } from '../../formats/read-table.js';
import type { Sheet } from '../../formats/sheet.js';
import type { ReadPiece } from './piece.js';
import { grossReturn, levelIn, type ReturnSettings, tallyOf } from './returns.js';

/** One asset's file, with a row for each scenario and a column for each period. */
export async function readWide(
  file: Uint8Array,
  path: string,
  reading: Reading & ReturnSettings,
  asset: string,
): Promise<ReadPiece> {
  const sheet = await readMatrix(file, path, reading);
  const { gross, ...size } = returnsIn(sheet, reading);
  const [tallies, { warnings }] = [{ [asset]: tallyOf(gross) }, sheet];
  return {
    rows: { returns: { [asset]: gross } },
    summary: { ...size, rows: size.scenarios, tallies, hasClaims: false, hasLiabilities: false, warnings },
  };
}

/** Equal steps from about zero, or calendar years: what times and scenario numbers do, and returns do not. */
function counts(texts: string[]): boolean {
  const numbers = texts.map((text) => Number(text.replace(',', '.')));
  const step = numbers[1] - numbers[0];
  const start = numbers[0] < 2.5 * step || (step === 1 && numbers[0] >= 1900);
  const even = numbers.every((value, i) => i === 0 || Math.abs(value - numbers[i - 1] - step) < step / 5);
  return step > 0.07 && start && even;
}

/** A spreadsheet's serial number could as well be a cumulative value. */
const isWrittenDate = (text: string) => isDate(text) && (!isNumber(text) || /^(19|20)\d{4}(\d\d)?$/.test(text));

function returnsIn(sheet: Sheet, settings: ReturnSettings) {
  const titles = sheet.header.map((_, column) => sheet.text(0, column));
  const times = titles.slice(titles.length > 3 || !isNumber(titles[0]) ? 1 : 0);
  const isTimes = counts(times) && (times.length > 3 || times.every((text) => /^\d+$/.test(text)));
  const mayBeHeader = !sheet.reading.header_line && (sheet.first > 0 || !sheet.reading.piece?.skipped);
  const top = mayBeHeader && (isTimes || times.every(isWrittenDate)) ? 1 : 0;
  const first = Math.max(top, sheet.first);
  const scenarios = sheet.length - first;
  const labels = Array.from({ length: sheet.length - top }, (_, i) => sheet.text(top + i, 0));
  const areNumbers = labels.every((text) => /^\d+$/.test(text));
  const isNumbered = areNumbers && (counts(labels) || (labels.length > 20 && new Set(labels).size === labels.length));
  const left = isNumbered || !labels.some(isNumber) ? 1 : 0;
  const cumulative = settings.values === 'cumulative';
  const periods = sheet.header.length - left - (cumulative ? 1 : 0);
  if (scenarios < 1 || periods < 1)
    throw new InputError(`${sheet.file} has no returns. Give it a row for each scenario and a column for each period.`);

  const gross = new Float64Array(scenarios * periods);
  const opening = sheet.number(top, left);
  let sameStart = true;
  for (let i = 0; i < scenarios; i++) {
    const row = first + i;
    sameStart &&= sheet.number(row, left) === opening;
    if (cumulative && !sameStart) {
      const found = `the scenario starts at ${sheet.text(row, left)}, and the first at ${opening}`;
      throw sheet.fault(
        row,
        left,
        `${found}. Cumulative values need a column for time 0; otherwise correct \`values\`.`,
      );
    }
    for (let time = 0, before = cumulative ? levelIn(sheet, row, left) : 1; time < periods; time++) {
      const now = cumulative ? levelIn(sheet, row, left + time + 1) : grossReturn(sheet, row, left + time, settings);
      gross[i * periods + time] = now / before;
      if (cumulative) before = now;
    }
  }
  if (!cumulative && sameStart && scenarios > 1 && gross[0] === 1 && gross.some((value) => value !== 1)) {
    throw sheet.fault(
      top,
      left,
      `every scenario starts at ${opening}, as at time 0. Set \`values: cumulative\`, or remove the column.`,
    );
  }
  return { gross, scenarios, periods, line: sheet.line(first), names: left ? labels.slice(first - top) : undefined };
}
