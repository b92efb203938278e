import type { Sheet } from '../../formats/sheet.js';
import { formatMonth, lastDay, type Month, parseMonth, periodEnd, type Step } from '../../schemas/calendar.js';

/** A weekend and a holiday can keep a month's last quotation this many days from its end. */
const CLOSED_DAYS = 3;

/** For each period, by its last month, the rows that may stand for it, latest first. */
export function rowsByPeriod(sheet: Sheet, frequency: Step): Map<Month, number[]> {
  const column = sheet.find('date') ?? 0;
  const byMonth = new Map<Month, { row: number; day: number }[]>();
  for (let row = 0; row < sheet.length; row++) {
    const text = sheet.text(row, column);
    const month = parseMonth(text);
    if (month === undefined) {
      throw sheet.fault(
        row,
        column,
        `${JSON.stringify(text)} is not a date. Write it like 2022-09, 2022-09-30 or 2022Q3.`,
      );
    }
    const day = Number(text.slice(8));
    const rows = byMonth.get(month) ?? [];
    const twin = rows.find((other) => other.day === day || other.day === 0 || day === 0);
    if (twin)
      throw sheet.fault(row, column, `${formatMonth(month)} is also on line ${sheet.line(twin.row)}. Keep one.`);
    byMonth.set(
      month,
      [...rows, { row, day }].sort((a, b) => b.day - a.day),
    );
  }

  const months = [...byMonth.keys()];
  const daily = months.length < sheet.length;
  if (daily) {
    const latest = Math.max(...months);
    const [{ day }] = byMonth.get(latest) ?? [];
    // Daily data that stops in mid-month says nothing about that month's end.
    if (day < lastDay(latest).getUTCDate() - CLOSED_DAYS) byMonth.delete(latest);
  }
  // A file with a row a quarter may date each by its first month.
  const quarterly = frequency === 'quarter' && !daily && months.every((month) => month % 3 === months[0] % 3);
  return new Map(
    [...byMonth]
      .filter(([month]) => quarterly || periodEnd(month, frequency) === month)
      .map(([month, rows]) => [periodEnd(month, frequency), rows.map(({ row }) => row)]),
  );
}
