import { InputError } from '../../errors.js';
import { readDates } from '../../formats/date-column.js';
import { type CivilDate, isDate, parseDate } from '../../formats/dates.js';
import { quoted } from '../../formats/grid.js';
import { isNumber } from '../../formats/numbers.js';
import type { Sheet } from '../../formats/sheet.js';
import { formatMonth, MONTHS_IN, type Month, periodEnd, type Step, toMonth } from '../../schemas/calendar.js';

export const DATE_TITLES = ['date', 'observation_date', 'time_period'];

export interface DatedRow {
  row: number;
  month: Month;
  /** 0 for a whole month or quarter. */
  day: number;
}

/** A sheet's rows, oldest first. `values` are the columns that cannot be the dates. */
export function datedRows(sheet: Sheet, frequency: Step, values: readonly (number | undefined)[]): DatedRow[] {
  function isComplete(dates: CivilDate[]): boolean {
    const months = dates.map(({ year, month }) => toMonth(year, month));
    const periods = [...new Set(months.map((month) => periodEnd(month, frequency)))].sort((a, b) => a - b);
    return periods.length > 1 && periods.every((period, i) => period === periods[0] + i * MONTHS_IN[frequency]);
  }
  const named = sheet.find('date', ...DATE_TITLES);
  const [year, month] = named === undefined ? [sheet.find('year'), sheet.find('month') ?? sheet.find('quarter')] : [];
  const inParts = year !== undefined && month !== undefined && !isDate(sheet.text(0, month));
  const column = inParts ? month : (named ?? dateColumn(sheet, values));
  const dates = inParts ? datesInParts(sheet, year, month) : readDates(sheet, column, isComplete);
  const rows = dates
    .map(({ year, month, day }, row) => ({ row, month: toMonth(year, month), day }))
    .sort((a, b) => a.month - b.month || a.day - b.day);
  for (const [i, later] of rows.entries()) {
    const earlier = rows[i - 1];
    if (earlier?.month !== later.month || (earlier.day !== later.day && earlier.day !== 0)) continue;
    throw sheet.fault(
      later.row,
      column,
      `${formatMonth(later.month)} is also on line ${sheet.line(earlier.row)}. Keep one, ` +
        'or if the file holds several series, choose one with `where: { COLUMN: VALUE }`.',
    );
  }
  const shifted = rows.find(({ row }) => /T(1[2-9]|2\d):[03]0:00(\.0+)?Z$/.test(sheet.text(row, column)));
  if (shifted) {
    const stamp = quoted(sheet.text(shifted.row, column));
    sheet.warnings.push(`${stamp} is read as that day, but may be the next day's midnight in another time zone.`);
  }
  return rows;
}

function datesInParts(sheet: Sheet, year: number, part: number): CivilDate[] {
  const day = sheet.find('day');
  const prefix = /^q/i.test(sheet.header[part]) ? 'Q' : '';
  return Array.from({ length: sheet.length }, (_, row) => {
    const within = sheet.text(row, part).replace(/^(?=\d)/, prefix);
    const text = [sheet.text(row, year), within, ...(day === undefined ? [] : [sheet.text(row, day)])].join('-');
    const date = parseDate(text, 'year-first');
    if (date && date.year >= 100) return date;
    throw sheet.fault(row, part, `${quoted(text)} is not a date. Correct the cells.`);
  });
}

/** The column that holds dates. A number such as 43831 may be anything, so written dates come first. */
function dateColumn(sheet: Sheet, values: readonly (number | undefined)[]): number {
  const sample = Array.from({ length: Math.min(sheet.length, 40) }, (_, row) => row);
  const textsIn = (column: number) => sample.map((row) => sheet.text(row, column));
  const dated = [...sheet.header.keys()].filter((column) => {
    const texts = textsIn(column);
    const varies = texts.length === 1 || new Set(texts).size > 1;
    return varies && !values.includes(column) && texts.filter(isDate).length > texts.length / 2;
  });
  const written = dated.filter((column) => column === 0 || !textsIn(column).every(isNumber));
  const monthsIn = (column: number) => textsIn(column).map((text) => parseDate(text, 'day-first')?.month);
  const rival = written.find(
    (column) => !isNumber(sheet.text(0, column)) && `${monthsIn(column)}` !== `${monthsIn(written[0])}`,
  );
  if (rival === undefined) return written[0] ?? dated[0] ?? 0;
  throw new InputError(
    `${sheet.file} has different dates in "${sheet.header[written[0]]}" and "${sheet.header[rival]}". ` +
      'Choose one with `columns: { date: TITLE }`.',
  );
}
