import { basisOf } from '../../../finance/liabilities/basis.js';
import { claimsAlong } from '../../../finance/liabilities/claims.js';
import { projectCohorts } from '../../../finance/liabilities/cohorts.js';
import { stepsPerYear } from '../../../schemas/calendar.js';
import { liabilities } from '../../../schemas/liabilities.js';
import { CHUNK, range, simulation } from '../assets/markets.js';

const MAX_AGE = 78;

/** Illustrative: one cohort for each way of retiring. */
const COHORTS = [
  { age: 54, sex: 'female', status: 'unknown', pension: 30 },
  { age: 55, sex: 'male', status: 'retired', pension: 5 },
  { age: 60, sex: 'male', status: 'unknown', pension: 20 },
  { age: 62, sex: 'female', status: 'active', pension: 10 },
  { age: 70, sex: 'male', status: 'active', pension: 7 },
  { age: 75, sex: 'female', status: 'unknown', pension: 40 },
] as const;

const dying = (sex: string, age: number) => (sex === 'male' ? 1.4 : 1) * 0.004 * 1.1 ** (age - 50);
const deaths = (sex: string) => Float64Array.from(range(40), (i) => dying(sex, 50 + i));
const LIFE_TABLE = { firstAge: 50, male: deaths('male'), female: deaths('female') };

const settingsOf = (given: object) => liabilities.parse({ members: 'm', mortality: 'q', max_age: MAX_AGE, ...given });

export const scheduleFor = (given = {}, mortalityFactor = 1) =>
  projectCohorts(COHORTS, LIFE_TABLE, { ...settingsOf(given), mortalityFactor });

export function basisFor(given: object, periodsPerYear: number) {
  const settings = settingsOf(given);
  return { ...settings, periodsPerYear, paymentsPerYear: settings.paid && stepsPerYear(settings.paid) };
}

export function projected(model, given: object, years: number, periodsPerYear: number, schedule = scheduleFor()) {
  const { factors } = simulation(model, years, periodsPerYear);
  const basis = basisOf(basisFor(given, periodsPerYear), model);
  const extent = { chunk: CHUNK, periods: years * periodsPerYear, matching: true };
  return { factors, ...claimsAlong(factors, extent, schedule, basis) };
}

/**
 * The claim at the end of each period, by indexing every cohort's two pots of pension one period at a time.
 * `growth(basket, period)` is the growth of `accrued` or `in_payment` in a period, counted from 0.
 */
export function plainClaims(growth, periodsPerYear: number, mortalityFactor = 1): number[] {
  const claims = Array((MAX_AGE - 54) * periodsPerYear).fill(0);
  const working = (age: number) => Math.min(1, Math.max(0, (68 - age) / (68 - 57)));
  for (const { age, sex, status, pension } of COHORTS) {
    let accrued = pension * { active: 1, retired: 0, unknown: working(age) }[status];
    let inPayment = pension - accrued;
    for (let year = 0; age + year < MAX_AGE; year++) {
      const surviving = 1 - Math.min(1, mortalityFactor * dying(sex, age + year));
      const staying = working(age + year) === 0 ? 0 : working(age + year + 1) / working(age + year);
      inPayment = surviving * (inPayment + (1 - staying) * accrued);
      accrued *= surviving * staying;
      for (let period = year * periodsPerYear; period < (year + 1) * periodsPerYear; period++) {
        accrued *= growth('accrued', period);
        inPayment *= growth('in_payment', period);
        claims[period] += inPayment / periodsPerYear;
      }
    }
  }
  return claims;
}
