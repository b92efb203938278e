import { InputError } from '../../errors.js';
import type { LiabilitySettings } from '../../schemas/liabilities.js';
import { newSchedule, type Schedule } from './schedule.js';

export type Sex = 'male' | 'female';

export interface Cohort {
  age: number;
  sex: Sex;
  /** Unknown where the file does not say: the retirement ages then decide the share that has retired. */
  status: 'active' | 'retired' | 'unknown';
  /** The whole cohort's accrued pension a year. */
  pension: number;
}

/** The probability of dying within a year, for consecutive ages. */
export interface LifeTable {
  firstAge: number;
  /** [year][age] */
  male: Float64Array;
  female: Float64Array;
  /** Of a table by calendar year. Its last year stands for all later ones. */
  projected?: { firstYear: number; years: number };
}

export type CohortSettings = Pick<LiabilitySettings, 'scale' | 'retirement' | 'max_age'> & {
  /** Multiplies every probability of death. */
  mortalityFactor: number;
  /** The calendar year of the valuation. The projection starts with the next. */
  year?: number;
};

/** A closed fund: a year's pension goes to those who are alive and retired at the age that they reach at its end. */
export function projectCohorts(cohorts: readonly Cohort[], table: LifeTable, settings: CohortSettings): Schedule {
  const youngest = cohorts.reduce((least, { age }) => Math.min(least, age), Number.POSITIVE_INFINITY);
  const oldest = cohorts.reduce((most, { age }) => Math.max(most, age), 0);
  requireAges(table, youngest, oldest, settings.max_age);
  const deaths = deathsIn(table, settings.year);
  const schedule = newSchedule(Math.max(1, settings.max_age - youngest));
  for (const cohort of cohorts) {
    const retiring = retirements(cohort, settings);
    let surviving = settings.scale * cohort.pension;
    for (let year = 0; year < retiring.length; year++) {
      surviving *= 1 - Math.min(1, settings.mortalityFactor * deaths(cohort.sex, cohort.age + year, year));
      for (let retired = 0; retired <= year; retired++) {
        schedule.payments[year * schedule.years + retired] += surviving * retiring[retired];
      }
    }
  }
  return schedule;
}

const agesIn = ({ male, projected }: LifeTable) => male.length / (projected?.years ?? 1);

/** The probability of death at an age, in a year of the projection counted from 0. */
function deathsIn(table: LifeTable, today?: number): (sex: Sex, age: number, year: number) => number {
  if (!table.projected) return (sex, age) => table[sex][age - table.firstAge];
  const { firstYear, years } = table.projected;
  if (today === undefined || today + 1 < firstYear) {
    const cause = today === undefined ? 'the study has no date. Set as_of' : `the members need ${today + 1}. Extend it`;
    throw new InputError(
      `liabilities.mortality is by calendar year from ${firstYear}, and ${cause}, or choose one year with \`where\`.`,
    );
  }
  const ages = agesIn(table);
  return (sex, age, year) =>
    table[sex][Math.min(today + 1 + year - firstYear, years - 1) * ages + age - table.firstAge];
}

/** The share of a cohort that first draws its pension in each year. */
function retirements({ age, status }: Cohort, { retirement: { from, to }, max_age }: CohortSettings): number[] {
  const shareAt = (reached: number) => (reached >= to ? 1 : reached <= from ? 0 : (reached - from) / (to - from));
  const gone = status === 'active' ? shareAt(age) : 0;
  const retiredBy = (year: number) => {
    if (year < 0) return 0;
    return status === 'retired' || gone === 1 ? 1 : (shareAt(age + year + 1) - gone) / (1 - gone);
  };
  return Array.from({ length: max_age - age }, (_, year) => retiredBy(year) - retiredBy(year - 1));
}

function requireAges(table: LifeTable, youngest: number, oldest: number, maxAge: number): void {
  if (oldest > maxAge) {
    throw new InputError(
      `liabilities.members has members aged ${oldest}, and nobody is paid beyond ${maxAge}. Raise liabilities.max_age.`,
    );
  }
  const lastAge = table.firstAge + agesIn(table) - 1;
  if (table.firstAge <= youngest && lastAge >= maxAge - 1) return;
  throw new InputError(
    `liabilities.mortality covers ages ${table.firstAge} to ${lastAge}, and the members need ${youngest} to ` +
      `${maxAge - 1}. Extend the table${lastAge < maxAge - 1 ? ', or lower liabilities.max_age' : ''}.`,
  );
}
