import type { Cohort, Sex } from '../../finance/liabilities/cohorts.js';
import { readCsv } from '../../formats/read-csv.js';
import type { Sheet } from '../../formats/sheet.js';

const SEXES = new Map<string, Sex>([
  ['m', 'male'],
  ['male', 'male'],
  ['f', 'female'],
  ['female', 'female'],
]);

const STATUSES = new Map<string, Cohort['status']>([
  ['active', 'active'],
  ['deferred', 'active'],
  ['retired', 'retired'],
  ['pensioner', 'retired'],
]);

/** Sums the members into cohorts, in an order that does not depend on the file's. */
export default function ingestMembers(_: object, { file }: { file: Uint8Array }, path: string): { cohorts: Cohort[] } {
  const sheet = readCsv(file, path);
  const [age, sex, pension] = ['age', 'sex', 'pension'].map((name) => sheet.column(name));
  const [count, status] = [sheet.column('count'), sheet.find('status')];
  const amount = (row: number, column: number) => sheet.checked(row, column, (value) => value >= 0, '0 or more');

  const members = Array.from(
    { length: sheet.length },
    (_, row): Cohort => ({
      age: sheet.checked(
        row,
        age,
        (value) => Number.isInteger(value) && value >= 0 && value <= 130,
        'an age in whole years',
      ),
      sex: oneOf(SEXES, sheet, row, sex),
      status: status === undefined ? 'unknown' : oneOf(STATUSES, sheet, row, status),
      pension: amount(row, count) * amount(row, pension),
    }),
  );
  const group = ({ sex, status }: Cohort) => sex + status;
  const order = (a: Cohort, b: Cohort) => a.age - b.age || Number(group(a) > group(b)) - Number(group(a) < group(b));
  const cohorts: Cohort[] = [];
  for (const member of members.sort((a, b) => order(a, b) || a.pension - b.pension)) {
    const last = cohorts.at(-1);
    if (last && order(last, member) === 0) last.pension += member.pension;
    else cohorts.push(member);
  }
  return { cohorts };
}

function oneOf<T>(choices: Map<string, T>, sheet: Sheet, row: number, column: number): T {
  const text = sheet.text(row, column);
  const choice = choices.get(text.toLowerCase());
  if (choice !== undefined) return choice;
  throw sheet.fault(
    row,
    column,
    `${JSON.stringify(text)} is not known. Write one of ${[...choices.keys()].join(', ')}.`,
  );
}
