import { InputError } from '../../errors.js';
import { scheduleOf } from '../../finance/liabilities/schedule.js';
import { readCsv } from '../../formats/read-csv.js';

const MAX_YEARS = 200;

/** What each column adds to a claim. */
const SIGNS = { claim: 1, benefits: 1, expenses: 1, contributions: -1 };

/** An actuary's projection, in today's money where it is indexed. A year with no row pays nothing. */
export default function ingestCashFlows(
  { liabilities: { scale } }: { liabilities: { scale: number } },
  { file }: { file: Uint8Array },
  path: string,
) {
  const sheet = readCsv(file, path);
  const year = sheet.column('year');
  const amounts = Object.entries(SIGNS).flatMap(([name, sign]) => {
    const column = sheet.find(name);
    return column === undefined ? [] : [{ name, sign, column }];
  });
  if (amounts.length === 0 || (amounts[0].name === 'claim' && amounts.length > 1)) {
    throw new InputError(
      `${path} needs either a column "claim", or some of "benefits", "expenses" and "contributions". Check its header.`,
    );
  }

  const claims = new Map<number, { row: number; claim: number }>();
  const isYear = (value: number) => Number.isInteger(value) && value >= 1 && value <= MAX_YEARS;
  for (let row = 0; row < sheet.length; row++) {
    const due = sheet.checked(row, year, isYear, `the number of years from now, 1 to ${MAX_YEARS}`);
    const twin = claims.get(due);
    if (twin) throw sheet.fault(row, year, `year ${due} is also on line ${sheet.line(twin.row)}. Keep one.`);
    let claim = 0;
    for (const { name, sign, column } of amounts) {
      claim += sign * sheet.checked(row, column, (value) => name === 'claim' || value >= 0, 'an amount with no sign');
    }
    claims.set(due, { row, claim });
  }
  const paymentAt = (index: number, retired: number) =>
    retired === 0 ? scale * (claims.get(index + 1)?.claim ?? 0) : 0;
  return { schedule: scheduleOf(Math.max(...claims.keys()), paymentAt) };
}
