import { InputError, suggest } from '../../errors.js';
import { scheduleOf } from '../../finance/liabilities/schedule.js';
import { plain, type Reading, shortTitles } from '../../formats/grid.js';
import { isNumber } from '../../formats/numbers.js';
import { readTable } from '../../formats/read-table.js';
import type { Sheet } from '../../formats/sheet.js';
import { notesOn } from '../notes.js';

const MAX_YEARS = 200;
const YEAR = ['year', 'projection year', 'plan year', 'fiscal year', 'calendar year'];

/** What each column adds to a claim. */
const SIGNS = { claim: 1, benefits: 1, expenses: 1, contributions: -1 };

const MONEY = /benefit|contrib|expens|claim|pension|payment|payout|premium|refund|lump|outgo|\b(cost|fee)s?\b/;

interface Settings {
  liabilities: { scale: number };
  /** The calendar year of the valuation. */
  year?: number;
  reading?: Reading & { ignore?: string[] };
}

/** An actuary's projection, in today's money where it is indexed. A year with no row pays nothing. */
export default async function ingestCashFlows(
  { liabilities: { scale }, year: today, reading }: Settings,
  { file }: { file: Uint8Array },
  path: string,
) {
  const sheet = await readTable(file, path, reading, [...YEAR, ...Object.keys(SIGNS)]);
  const year = sheet.required('year', ...YEAR);
  const ignored = (reading?.ignore ?? []).map((title) => sheet.column(title, '`ignore`'));
  const amounts = amountsIn(sheet, ignored);
  requireRead(sheet, [year, ...ignored, ...amounts.map(({ column }) => column)]);
  const isCalendar = sheet.number(0, year) >= 1900;
  if (isCalendar && today === undefined) {
    throw sheet.fault(0, year, `${sheet.text(0, year)} is a calendar year, and the study has no date. Set as_of.`);
  }
  const origin = isCalendar ? (today ?? 0) : 0;
  const isYear = (value: number) =>
    Number.isInteger(value) && value >= (isCalendar ? 1900 : 1) && value <= origin + MAX_YEARS;
  const expected = isCalendar
    ? `a year up to ${origin + MAX_YEARS}`
    : `the number of years from now, 1 to ${MAX_YEARS}`;

  const claims = new Map<number, { row: number; claim: number }>();
  for (let row = 0; row < sheet.length; row++) {
    const due = sheet.checked(row, year, isYear, expected) - origin;
    const twin = claims.get(due);
    if (twin) throw sheet.fault(row, year, `year ${due + origin} is also on line ${sheet.line(twin.row)}. Keep one.`);
    let claim = 0;
    for (const { name, sign, column } of amounts) {
      // An accountant's dash is nil.
      if (/^[-–—]$/.test(sheet.text(row, column))) continue;
      const amount = sheet.number(row, column);
      if (name !== 'claim' && amount < 0 && !isOutgo(sheet, column, sign)) {
        const found = `found ${sheet.text(row, column)}, but expected an amount with no sign`;
        throw sheet.fault(row, column, `${found}. Correct the cell, or give the net amounts as a column "claim".`);
      }
      claim += name === 'claim' ? amount : sign * Math.abs(amount);
    }
    claims.set(due, { row, claim });
  }
  const [first, last] = [Math.min(...claims.keys()), Math.max(...claims.keys())];
  if (last < 1) throw new InputError(`${path} ends in ${origin + last}, and the study is dated ${origin}. Update it.`);
  if (first < 1) sheet.warnings.push(`the rows up to ${origin} are past, and are left out.`);
  if (isCalendar && first > 1) sheet.warnings.push(`nothing is paid from ${origin + 1} to ${origin + first - 1}.`);
  const paymentAt = (index: number, retired: number) =>
    retired === 0 ? scale * (claims.get(index + 1)?.claim ?? 0) : 0;
  return { schedule: scheduleOf(last, paymentAt), notes: notesOn('liabilities.cash_flows', sheet.warnings) };
}

/** Accounts may show all of a fund's payments as negative amounts. */
function isOutgo(sheet: Sheet, column: number, sign: number): boolean {
  const isPositive = (row: number) => /\d/.test(sheet.text(row, column)) && sheet.number(row, column) > 0;
  return sign > 0 && !sheet.everyRow.some(isPositive);
}

function amountsIn(sheet: Sheet, ignored: number[]) {
  const amounts = Object.entries(SIGNS).flatMap(([name, sign]) => {
    const column = sheet.find(name);
    return column === undefined || ignored.includes(column) ? [] : [{ name, sign, column }];
  });
  if (amounts.length === 0 || (amounts[0].name === 'claim' && amounts.length > 1)) {
    throw new InputError(
      `${sheet.file} needs either a column "claim", or some of "benefits", "expenses" and "contributions". ` +
        'Check its header, or give its titles as `columns: { benefits: TITLE }`.',
    );
  }
  for (const { column } of amounts) sheet.doubtUnit(column);
  const titles = amounts.map(({ column }) => sheet.header[column]);
  if (new Set(titles.map((title) => shortTitles(title)[1])).size > 1)
    sheet.warnings.push(`${titles.join(' and ')} are added up as if they had one unit.`);
  return amounts;
}

/** Money under a title that is misspelt, or not one of ours, must not be dropped unseen. */
function requireRead(sheet: Sheet, known: number[]): void {
  const hasAmounts = (column: number) => sheet.texts(column).some(isNumber);
  const filters = Object.keys(sheet.reading.where ?? {}).map((name) => sheet.column(name));
  const unread = sheet.header.filter(
    (title, column) => title !== '' && ![...known, ...filters].includes(column) && hasAmounts(column),
  );
  for (const title of unread) {
    const [, near] =
      /^Did you mean "(.*)"/.exec(suggest(shortTitles(title)[0] ?? plain(title), Object.keys(SIGNS))) ?? [];
    if (!near && !MONEY.test(plain(title))) continue;
    const free = Object.keys(SIGNS).filter((name) => sheet.find(name) === undefined);
    const name = free.find((own) => own === near || plain(title).includes(own.slice(0, 5)));
    const remedy = name
      ? `set \`columns: { ${name}: ${title} }\``
      : 'name it in `columns`, or add it to a column that is read';
    throw new InputError(
      `${sheet.file}: the column "${title}" looks like a cash flow, and would not be read. To count it, ${remedy}. ` +
        `To leave it out, set \`ignore: [${title}]\`.`,
    );
  }
  const others = unread.filter((title) => !/year|date|^(#|index|unnamed: \d+)$/i.test(title));
  if (others.length > 0)
    sheet.warnings.push(`no amount is read from ${others.join(', ')}. Name each in \`columns\` or \`ignore\`.`);
}
