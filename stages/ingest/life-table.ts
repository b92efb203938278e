import { InputError } from '../../errors.js';
import type { LifeTable, Sex } from '../../finance/liabilities/cohorts.js';
import type { Reading } from '../../formats/grid.js';
import { readTable } from '../../formats/read-table.js';
import type { Sheet } from '../../formats/sheet.js';
import { notesOn } from '../notes.js';
import { oneOf, SEXES } from './choices.js';
import { BIRTH_YEAR, byCalendarYear, type Rates, type Years, yearsOf } from './cohort-table.js';
import { groupBy } from './groups.js';

/** The last is the corner of the Society of Actuaries' CSV export. */
const AGE = ['age', 'x', 'attained age', 'row\\column'];
const [DEATHS, LIVES] = [
  ['qx', 'q(x)'],
  ['lx', 'l(x)'],
];
const forSex = (names: string[], sex: Sex) => names.flatMap((name) => [`${name}_${sex}`, `${sex}_${name}`]);
const TITLES = [...DEATHS, ...LIVES].flatMap((name) => [name, ...forSex([name], 'male'), ...forSex([name], 'female')]);

const YEAR = ['year', 'calendar year', ...BIRTH_YEAR];

interface TableReading extends Reading {
  years?: Years;
  /** The number of lives among which a rate counts deaths. */
  per?: number;
  cohortName?: boolean;
}

/** `files` holds one table for both sexes, or the men's and then the women's. */
export default async function ingestLifeTable(
  { readings = [] }: { readings?: TableReading[] },
  { files }: { files: Uint8Array[] },
  paths: string[],
) {
  const sheets = await Promise.all(
    files.map((file, i) => readTable(file, paths[i], readings[i], [...AGE, ...TITLES, 'male', 'female', ...YEAR])),
  );
  const last = sheets.length - 1;
  const sexes = [projected(sheets[0], 'male', readings[0]), projected(sheets[last], 'female', readings[last])];
  const all = sexes.flatMap((rates) => [...rates.values()]);
  const firstAge = Math.max(...all.map((own) => own.firstAge));
  const ages = Math.min(...all.map((own) => own.firstAge + own.deaths.length)) - firstAge;
  const years = [...new Set(sexes.flatMap((rates) => (rates.size > 1 ? [...rates.keys()] : [])))].sort((a, b) => a - b);
  const place = [...new Set(paths)].join(' and ');
  if (ages < 1) throw new InputError(`${place}: no age has a rate for both sexes. Give them the same ages.`);
  const [male, female] = sexes.map((rates) =>
    Float64Array.from(
      (years.length > 0 ? years : [0]).flatMap((_, i) => {
        const own = rates.size === 1 ? [...rates.values()][0] : rates.get(years[0] + i);
        if (!own)
          throw new InputError(
            `${place}: the year ${years[0] + i} is missing. Add it, or choose one year with \`where\`.`,
          );
        return own.deaths.slice(firstAge - own.firstAge, firstAge - own.firstAge + ages);
      }),
    ),
  );
  const table: LifeTable = { firstAge, male, female };
  if (years.length > 0) table.projected = { firstYear: years[0], years: years.length };
  const warnings = [...new Set(sheets.flatMap((sheet) => sheet.warnings))];
  return { table, notes: notesOn('liabilities.mortality', warnings) };
}

/** By calendar year, where the table has more years than one. */
function projected(sheet: Sheet, sex: Sex, { years, per, cohortName }: TableReading = {}): Rates {
  const rates = ratesOf(sheet, sex, per);
  const doubt = cohortName ? 'is named like a cohort table' : undefined;
  if (rates.size === 1 || yearsOf(sheet, sheet.find('year', ...YEAR), years, doubt) === 'calendar') return rates;
  const [first, last] = [Math.min(...rates.keys()), Math.max(...rates.keys())];
  if (!years)
    sheet.warnings.push(`it is read by year of birth, ${first} to ${last}. Set \`years: birth\` to confirm it.`);
  return byCalendarYear(rates, sheet.file);
}

/** A scaling factor of n is taken to mean deaths among 10^n lives only where the rates cannot be probabilities. */
function livesIn(sheet: Sheet, rows: number[], column: number): number {
  const [, factor = '0'] = [...sheet.caption.matchAll(/^scaling factor:? +(\S+)/gim)].at(-1) ?? [];
  if (Number(factor) === 0) return 1;
  if (/^[2-6]$/.test(factor) && rows.some((row) => sheet.number(row, column) > 1)) {
    const lives = 10 ** Number(factor);
    sheet.warnings.push(
      `by its scaling factor, its rates are deaths per ${lives}. Set \`per: ${lives}\` to confirm it.`,
    );
    return lives;
  }
  throw new InputError(
    `${sheet.file} has the scaling factor ${factor}, and its rates do not show what that means. ` +
      'Set `per: 1` if they are probabilities, or `per: 1000` if they are deaths per thousand.',
  );
}

function ratesOf(sheet: Sheet, sex: Sex, per?: number): Rates {
  const age = sheet.required('age', ...AGE);
  const [year, ofSex] = [sheet.find('year', ...YEAR), sheet.find('sex', 'gender')];
  const rows = sheet.everyRow.filter((row) => ofSex === undefined || oneOf(SEXES, sheet, row, ofSex) === sex);
  if (rows.length === 0) throw new InputError(`${sheet.file} has no rows for the ${sex} sex. Add them.`);
  const named = (names: string[], ...more: string[]) =>
    sheet.find(`${names[0]}_${sex}`, ...forSex(names, sex), ...more) ?? sheet.find(names[0], ...names);
  const sole = sheet.header.join() === 'Row\\Column,1' ? 1 : undefined;
  const [deaths, lives] = [named(DEATHS, sex) ?? sole, named(LIVES)];
  const column = deaths ?? lives;
  if (column === undefined) {
    const years = sheet.header.flatMap((title, i) => (/^(19|2\d)\d\d$/.test(title) ? [i] : []));
    if (years.length > 0) {
      const among = per ?? livesIn(sheet, rows, years[0]);
      return new Map(years.map((i) => [Number(sheet.header[i]), byAge(sheet, rows, age, i, among)]));
    }
    if (sheet.header.join().startsWith('Row\\Column,1,2'))
      throw new InputError(`${sheet.file} starts with select rates. Set \`header_line\` to the ultimate table's.`);
    throw new InputError(
      `${sheet.file} has no column "qx_${sex}". Give qx_male and qx_female, or qx for both sexes, or lx likewise; ` +
        'or give a title as `columns: { qx: TITLE }`.',
    );
  }
  const isYear = (value: number) => Number.isInteger(value) && value > 0 && value < 3000;
  const groups = groupBy(rows, (row) => (year === undefined ? 0 : sheet.checked(row, year, isYear, 'a year')));
  const among = deaths === undefined ? undefined : (per ?? livesIn(sheet, rows, deaths));
  return new Map([...groups].map(([key, own]) => [key, byAge(sheet, own, age, column, among)]));
}

/** The column holds deaths `among` so many lives, or else survivors. */
function byAge(sheet: Sheet, rows: number[], age: number, column: number, among?: number) {
  const isAge = (value: number) => Number.isInteger(value) && value >= 0;
  // A table may close with an open group, such as 110+.
  const ageIn = (row: number) =>
    Number(/^(\d+) ?\+$/.exec(sheet.text(row, age))?.[1] ?? sheet.checked(row, age, isAge, 'an age in whole years'));
  const ages = rows.map((row) => ({ row, age: ageIn(row) })).sort((a, b) => a.age - b.age);
  const firstAge = ages[0].age;
  const broken = ages.findIndex((entry, i) => entry.age !== firstAge + i);
  if (broken >= 0) {
    const cause =
      ages[broken].age < firstAge + broken
        ? `${ages[broken].age} is repeated. Give one row for each age, or choose among them with \`where\``
        : `${firstAge + broken} is missing. Give one row for each age`;
    throw sheet.fault(ages[broken].row, age, `age ${cause}.`);
  }
  if (among) {
    const expected =
      among > 1 ? `from 0 to ${among} deaths` : 'a probability of death from 0 to 1, or the setting `per`';
    const rateIn = (row: number) =>
      sheet.checked(row, column, (q) => q >= 0 && q <= 1, expected, 0 - Math.log10(among));
    return { firstAge, deaths: ages.map(({ row }) => rateIn(row)) };
  }
  const lives: number[] = [];
  for (const { row } of ages) {
    const falls = (value: number) => value >= 0 && value <= (lives.at(-1) ?? value);
    lives.push(sheet.checked(row, column, falls, 'no more survivors than at the age before'));
  }
  return { firstAge, deaths: lives.slice(1).map((next, i) => (lives[i] > 0 ? (lives[i] - next) / lives[i] : 1)) };
}
