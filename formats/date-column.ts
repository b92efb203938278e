import { type CivilDate, type DateOrder, parseDate } from './dates.js';
import { quoted } from './grid.js';
import type { Sheet } from './sheet.js';

/** A column's latest two-digit year is taken to be no later than this. */
const LAST_SHORT_YEAR = 2049;

const shown = ({ year, month, day }: CivilDate) =>
  [year, month, day].map((part) => `${part}`.padStart(2, '0')).join('-');

/** Day or month first is decided for the whole column: by the one order that fits, or that `isComplete` accepts. */
export function readDates(sheet: Sheet, column: number, isComplete: (dates: CivilDate[]) => boolean): CivilDate[] {
  const texts = respelt(sheet.texts(column), sheet.header[column]);
  const { dates: given } = sheet.reading;
  const orders: DateOrder[] = given ? [given] : ['day-first', 'month-first'];
  if (!given && /^\d\d-\d\d-\d\d$/.test(texts[0])) orders.push('year-first');
  const readings = orders.map((order) => {
    const dates = texts.map((text) => parseDate(text, order));
    return { order, dates: dates as CivilDate[], faults: dates.flatMap((date, row) => (date ? [] : [row])) };
  });
  const valid = readings.filter(({ faults }) => faults.length === 0);
  if (valid.length === 0) {
    const { order, faults } = readings.reduce((a, b) => (b.faults.length < a.faults.length ? b : a));
    const text = texts[faults[0]];
    const cause = /^\d\d?\D\d\d?\D\d+$/.test(text)
      ? `is not a date in the column's order, ${order}. Correct it, or set \`dates\`.`
      : /^\d{4}$/.test(text)
        ? 'is a year. Give monthly or quarterly dates, or name their column as `columns: { date: TITLE }`.'
        : 'is not a date. Write it like 2022-09, 2022-09-30 or 2022Q3.';
    throw sheet.fault(faults[0], column, `${quoted(text)} ${cause}`);
  }
  for (const { dates } of valid) fillCenturies(dates);
  const differs = (row: number) => valid.find(({ dates }) => shown(dates[row]) !== shown(valid[0].dates[row]));
  const row = texts.findIndex((_, i) => differs(i));
  if (row < 0) return valid[0].dates;
  const complete = valid.filter(({ dates }) => isComplete(dates));
  if (complete.length === 1) return complete[0].dates;
  const choice = valid.map(({ order, dates }) => `${order} for ${shown(dates[row])}`).join(', or to ');
  throw sheet.fault(row, column, `${quoted(texts[row])} could be more than one date. Set \`dates\` to ${choice}.`);
}

/** Spellings that only a whole column gives away: 20201 for a quarter, and 2020.1 for October beside 2020.09. */
function respelt(texts: string[], title: string): string[] {
  const step = (i: number) => Math.abs(Number(texts[i]) - Number(texts[i - 1]));
  const quarters =
    texts.every((text) => /^[12]\d{3}[1-4]$/.test(text)) &&
    (/q/i.test(title) || (texts.length > 4 && texts.every((_, i) => i === 0 || step(i) === 1 || step(i) === 7)));
  if (quarters) return texts.map((text) => `${text.slice(0, 4)}Q${text[4]}`);
  if (!texts.some((text) => /^\d{4}[.,](09|11)$/.test(text))) return texts;
  return texts.map((text) => text.replace(/^(\d{4})[.,]1$/, '$1-10'));
}

/** Each two-digit year goes in the century that puts it nearest to the row before. */
function fillCenturies(dates: CivilDate[]): void {
  const short = dates.filter(({ year }) => year < 100);
  const anchored = short.length < dates.length;
  let [previous, latest] = [dates.find(({ year }) => year >= 100)?.year ?? 2000, 0];
  for (const date of dates) {
    if (date.year < 100) date.year += 100 * Math.round((previous - date.year) / 100);
    previous = date.year;
    latest = Math.max(latest, date.year);
  }
  if (anchored) return;
  for (const date of short) date.year += 100 * Math.floor((LAST_SHORT_YEAR - latest) / 100);
}
