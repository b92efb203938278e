import { add, addScaled, affine, divide, exp, fill, multiply, multiplyAdd, type Row } from '../../numerics/kernels.js';
import { constantRow, newRows, power } from '../../numerics/rows.js';
import { growthOf, type Indexation, payment, type Schedule } from './schedule.js';

export interface PensionTerms {
  indexation: Indexation;
  /** A rate factor or a fixed rate, compounded yearly. */
  rate: string | number;
  spread: number;
  /** The log growth a year that a valuation expects of each index. */
  expectedGrowth: Record<string, number>;
  periodsPerYear: number;
}

export interface Pensions {
  /** Moves to `time`, which counts periods and runs through 0, 1, 2 ... for each block of scenarios. */
  moveTo(time: number, factor: (name: string) => Row): void;
  /** The claim that falls now. A year's pension is spread evenly over its periods. */
  claim(out: Row): void;
  /** The present value of all later claims, with their expected indexation. */
  value(out: Row): void;
}

/**
 * With A and P the accrued and in-payment indices, a pension that starts at r is A(r) P(t) / P(r) times its amount
 * today. So each retirement fixes a number of units A(r) / P(r), and a claim is P(t) times that year's units.
 */
export function pensionsOn(schedule: Schedule, terms: PensionTerms): Pensions {
  const { indexation, periodsPerYear } = terms;
  const expected = (basket: Record<string, number>) => growthOf(basket, (index) => terms.expectedGrowth[index]);
  const paymentGrowth = expected(indexation.in_payment);
  const unitGrowth = expected(indexation.accrued) / paymentGrowth;
  const pending = pendingUnits(schedule, unitGrowth);
  const units = newRows(schedule.years);
  const [inPayment, conversion, yearly, periodic, later, wholeYear] = newRows(6);
  const growth = constantRow(paymentGrowth);
  let now = 0;

  /** Turns `value`, which is due in `periods` periods, into its worth today with `amount` paid at each of them. */
  const prependAnnuity = (value: Row, amount: Row, periods: number) => {
    for (let period = 0; period < periods; period++) {
      add(value, value, amount);
      multiply(value, value, periodic);
    }
  };
  const one = constantRow(1);

  return {
    moveTo(time, factor) {
      now = time;
      if (time === 0) for (const row of units) fill(row, 0);
      indexLevel(inPayment, indexation.in_payment, factor);
      indexLevel(conversion, indexation.accrued, factor);
      divide(conversion, conversion, inPayment);

      if (typeof terms.rate === 'number') fill(yearly, 1 + terms.rate + terms.spread);
      else affine(yearly, 1, factor(terms.rate), 1 + terms.spread);
      divide(yearly, growth, yearly);
      power(periodic, yearly, 1 / periodsPerYear);

      if (time % periodsPerYear !== 0) return;
      const retired = time / periodsPerYear;
      for (let year = retired; year < schedule.years; year++) {
        const amount = payment(schedule, year, retired);
        if (amount !== 0) addScaled(units[year], amount, conversion, units[year]);
      }
    },

    claim(out) {
      const year = Math.ceil(now / periodsPerYear) - 1;
      if (year >= schedule.years) return fill(out, 0);
      multiply(out, units[year], inPayment);
      affine(out, 1 / periodsPerYear, out, 0);
    },

    value(out) {
      const current = Math.floor(now / periodsPerYear);
      if (current >= schedule.years) return fill(out, 0);
      const periodsLeft = (current + 1) * periodsPerYear - now;
      const growthToYearEnd = unitGrowth ** (periodsLeft / periodsPerYear);
      fill(later, 0);
      for (let year = schedule.years - 1; year > current; year--) {
        multiplyAdd(later, later, yearly, units[year]);
        const unfixed = pending[current + 1][year];
        if (unfixed !== 0) addScaled(later, growthToYearEnd * unfixed, conversion, later);
      }
      fill(wholeYear, 0);
      prependAnnuity(wholeYear, one, periodsPerYear);
      multiply(out, later, wholeYear);
      prependAnnuity(out, units[current], periodsLeft);
      multiply(out, out, inPayment);
      affine(out, 1 / periodsPerYear, out, 0);
    },
  };
}

function indexLevel(out: Row, basket: Record<string, number>, factor: (name: string) => Row): void {
  fill(out, 0);
  for (const index in basket) addScaled(out, basket[index], factor(index), out);
  exp(out, out);
}

/** [from][year]: the units expected for a year from those who retire at `from` or later, per unit of A / P at `from`. */
function pendingUnits(schedule: Schedule, unitGrowth: number): Float64Array[] {
  const pending = Array.from({ length: schedule.years + 1 }, () => new Float64Array(schedule.years));
  for (let from = schedule.years - 1; from >= 0; from--) {
    for (let year = from; year < schedule.years; year++) {
      pending[from][year] = payment(schedule, year, from) + unitGrowth * pending[from + 1][year];
    }
  }
  return pending;
}
