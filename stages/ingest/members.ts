import { InputError } from '../../errors.js';
import type { Cohort } from '../../finance/liabilities/cohorts.js';
import { readDates } from '../../formats/date-column.js';
import type { Reading } from '../../formats/grid.js';
import { readTable } from '../../formats/read-table.js';
import type { Sheet } from '../../formats/sheet.js';
import { monthOf, toMonth } from '../../schemas/calendar.js';
import { notesOn } from '../notes.js';
import { oneOf, SEXES } from './choices.js';

const STATUSES = new Map<string, Cohort['status']>([
  ['active', 'active'],
  ['deferred', 'active'],
  ['retired', 'retired'],
  ['pensioner', 'retired'],
]);

const COUNT = ['count', 'headcount', 'lives'];
const BIRTH = ['birth_date', 'date_of_birth', 'birthdate', 'dob'];
/** Columns that only a file of persons has. */
const PERSONAL = ['member_id', 'person_id', 'name', ...BIRTH];

interface Settings {
  reading?: Reading & { rows?: 'persons' | 'cohorts'; ages_at?: string };
}

/** Sums the members into cohorts, in an order that does not depend on the file's. */
export default async function ingestMembers({ reading = {} }: Settings, { file }: { file: Uint8Array }, path: string) {
  const sheet = await readTable(file, path, reading, ['age', 'sex', 'gender', 'pension', 'status', ...COUNT, ...BIRTH]);
  const ageOf = agesIn(sheet, reading.ages_at);
  const [sex, pension] = [sheet.required('sex', 'gender'), sheet.required('pension')];
  const [count, status] = [sheet.find('count', ...COUNT), sheet.find('status')];
  // A count under a title of its own would otherwise turn each cohort into one person.
  const rows = reading.rows ?? (sheet.find('member_id', ...PERSONAL) === undefined ? 'cohorts' : 'persons');
  if (count === undefined && rows === 'cohorts') {
    throw new InputError(
      `${path} has no column "count". If each row is one member, set \`rows: persons\`. ` +
        'Otherwise give its title as `columns: { count: TITLE }`.',
    );
  }
  sheet.doubtUnit(pension);
  const amount = (row: number, column: number) => sheet.checked(row, column, (value) => value >= 0, '0 or more');

  const members = Array.from(
    { length: sheet.length },
    (_, row): Cohort => ({
      age: ageOf(row),
      sex: oneOf(SEXES, sheet, row, sex),
      status: status === undefined ? 'unknown' : oneOf(STATUSES, sheet, row, status),
      pension: (count === undefined ? 1 : amount(row, count)) * amount(row, pension),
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
  return { cohorts, notes: notesOn('liabilities.members', sheet.warnings) };
}

/** As given, or in completed years at the end of the month `date`. */
function agesIn(sheet: Sheet, date?: string): (row: number) => number {
  const isAge = (value: number) => Number.isInteger(value) && value >= 0 && value <= 130;
  const birth = date || sheet.find('age') === undefined ? sheet.find('birth_date', ...BIRTH) : undefined;
  if (birth === undefined) {
    const age = sheet.required('age');
    return (row) => sheet.checked(row, age, isAge, 'an age in whole years');
  }
  if (!date)
    throw sheet.fault(0, birth, 'dates of birth need a month to count ages to. Set `ages_at`, such as 2022-09.');
  const births = readDates(sheet, birth, () => false);
  return (row) => {
    const text = sheet.text(row, birth);
    if (!/\d{4}/.test(text)) throw sheet.fault(row, birth, `"${text}" has no century. Write the year in full.`);
    const age = Math.floor((monthOf(date) - toMonth(births[row].year, births[row].month)) / 12);
    if (isAge(age)) return age;
    throw sheet.fault(row, birth, `${text} gives an age of ${age} in ${date}. Correct the cell, or \`ages_at\`.`);
  };
}
