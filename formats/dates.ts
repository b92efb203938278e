import type { RawCell, Reading } from './grid.js';

export type DateOrder = NonNullable<Reading['dates']>;

/** `month` counts from 1. `day` is 0 where the date is a whole month, or a quarter, which goes by its last month. */
export interface CivilDate {
  year: number;
  month: number;
  day: number;
}

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
export const DAY_MS = 86_400_000;
/** Excel's serial number of 1970-01-01. */
const UNIX_EPOCH = 25_569;

const TIME = /(?:T|,? +)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|gmt)?(?:[+-]\d\d(?::?\d\d)?)?$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;

function dateAt(milliseconds: number): CivilDate {
  const date = new Date(milliseconds);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

export const serialToIso = (serial: number): string =>
  new Date(Math.floor(serial - UNIX_EPOCH + 1e-8) * DAY_MS).toISOString().slice(0, 10);

export const isoToSerial = (date: string): number => Date.parse(date) / DAY_MS + UNIX_EPOCH;

function checked(year: string, month: number | string, day?: string): CivilDate | undefined {
  const date = { year: Number(year), month: Number(month), day: Number(day ?? 0) };
  if (!/^(\d\d|[12]\d{3})$/.test(year) || !(date.month >= 1 && date.month <= 12)) return undefined;
  const days = new Date(Date.UTC(date.year < 100 ? 2000 + date.year : date.year, date.month, 0)).getUTCDate();
  return day === undefined || (date.day >= 1 && date.day <= days) ? date : undefined;
}

/** yyyymm, yyyymmdd, a spreadsheet's serial number, or the seconds or milliseconds since 1970. */
function fromDigits(text: string): CivilDate | undefined {
  if (/^(\d{6}|\d{8})$/.test(text)) return checked(text.slice(0, 4), text.slice(4, 6), text.slice(6) || undefined);
  if (/^[1-7]\d{4}([.,]\d+)?$/.test(text)) return dateAt((Number.parseInt(text, 10) - UNIX_EPOCH) * DAY_MS);
  if (/^-?\d{9,10}$/.test(text)) return dateAt(1000 * Number(text));
  return /^-?\d{11,13}$/.test(text) ? dateAt(Number(text)) : undefined;
}

function withMonthName(parts: string[], order: DateOrder): CivilDate | undefined {
  const at = parts.findIndex((part) => /^[a-z]{3,}$/.test(part));
  const month = MONTHS.findIndex((name) => name.startsWith(parts[at])) + 1;
  const [first, second, ...more] = parts.filter((part, i) => i !== at && !/^(st|nd|rd|th)$/.test(part));
  if (first === undefined || more.length > 0) return undefined;
  // 20-Jan is how a spreadsheet shows a day with no year.
  if (second === undefined) return at === 0 || first.length === 4 ? checked(first, month) : undefined;
  return first.length === 4 || order === 'year-first' ? checked(first, month, second) : checked(second, month, first);
}

/** The date as it is written, whatever its time of day and zone. A two-digit year stays below 100. */
export function parseDate(cell: RawCell, order: DateOrder): CivilDate | undefined {
  if (`${cell}`.length > 60) return undefined;
  const text = `${cell}`.replace(TIME, '').replace(WEEKDAY, '').toLowerCase();
  const counted = fromDigits(text);
  if (counted || !/^[a-z\d][a-z\d\s.,/:'-]*$/.test(text)) return counted;
  const parts = text.match(/\d+|[a-z]+/g) ?? [];
  const [a = '', b, c] = parts;
  const shape = parts.map((part) => (/\d/.test(part) ? (part.length === 4 ? 'Y' : 'n') : part)).join(' ');
  switch (shape) {
    case 'Y q n':
      return checked(a, 3 * Number(c));
    case 'q n Y':
    case 'q n n':
      return checked(c, 3 * Number(b));
    case 'n q Y':
    case 'n q n':
      return checked(c, 3 * Number(a));
    case 'Y m n':
      return checked(a, c);
    case 'Y n':
      // 2020.1 may be January, October or a quarter, and 2020:1 January or a quarter.
      return /^\d+[.,:]\d$/.test(text) || b.length > 2 ? undefined : checked(a, b);
    case 'n Y':
      return checked(b, a);
    case 'Y n n':
      return checked(a, b, c);
    case 'n n Y':
    case 'n n n':
      if (order === 'year-first') return shape === 'n n n' ? checked(a, b, c) : undefined;
      return order === 'day-first' ? checked(c, b, a) : checked(c, a, b);
    default:
      return /[a-z]{3}/.test(text) ? withMonthName(parts, order) : undefined;
  }
}

export const isDate = (cell: RawCell): boolean =>
  (parseDate(cell, 'day-first') ?? parseDate(cell, 'month-first') ?? parseDate(cell, 'year-first')) !== undefined;
