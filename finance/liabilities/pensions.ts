import { add, addScaled, affine, divide, exp, fill, multiply, multiplyAdd, type Row } from '../../numerics/kernels.js';
import { constantRow, newRow, newRows, power } from '../../numerics/rows.js';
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

/** The row that holds a factor at a time. */
export interface Factors {
  at(name: string, time: number): Row;
}

/**
 * A schedule's claims and their value, for a block of scenarios. With A and P the accrued and in-payment indices, a
 * pension that starts at r is A(r) P(t) / P(r) times its amount today. So each retirement fixes a number of units
 * A(r) / P(r), and a claim is P(t) times that year's units.
 */
export class Pensions {
  /** Expected of A / P in a year. */
  private readonly unitGrowth: number;
  private readonly pending: Float64Array[];
  private readonly paymentGrowth: Row;
  /** By year, the units fixed so far. */
  private readonly units: Row[];
  private readonly inPayment = newRow();
  private readonly conversion = newRow();
  /** Expected indexation over the discount rate, for a year and for a period. */
  private readonly yearly = newRow();
  private readonly periodic = newRow();
  private readonly later = newRow();
  private readonly one = constantRow(1);
  private now = 0;

  constructor(
    private readonly schedule: Schedule,
    private readonly terms: PensionTerms,
  ) {
    const expected = (basket: Record<string, number>) => growthOf(basket, (index) => terms.expectedGrowth[index]);
    this.paymentGrowth = constantRow(expected(terms.indexation.in_payment));
    this.unitGrowth = expected(terms.indexation.accrued) / expected(terms.indexation.in_payment);
    this.pending = pendingUnits(schedule, this.unitGrowth);
    this.units = newRows(schedule.years);
  }

  /** `time` counts periods, and runs through 0, 1, 2 ... for each block of scenarios. */
  moveTo(time: number, factors: Factors): void {
    const { schedule, units, inPayment, conversion, yearly } = this;
    const { indexation, rate, spread, periodsPerYear } = this.terms;
    this.now = time;
    if (time === 0) for (const row of units) fill(row, 0);
    indexLevel(inPayment, indexation.in_payment, factors, time);
    indexLevel(conversion, indexation.accrued, factors, time);
    divide(conversion, conversion, inPayment);

    if (typeof rate === 'number') fill(yearly, 1 + rate + spread);
    else affine(yearly, 1, factors.at(rate, time), 1 + spread);
    divide(yearly, this.paymentGrowth, yearly);
    power(this.periodic, yearly, 1 / periodsPerYear);

    if (time % periodsPerYear !== 0) return;
    const retired = time / periodsPerYear;
    for (let year = retired; year < schedule.years; year++) {
      const amount = payment(schedule, year, retired);
      if (amount !== 0) addScaled(units[year], amount, conversion, units[year]);
    }
  }

  /** The claim that falls now. A year's pension is spread evenly over its periods. */
  claim(out: Row): void {
    const { periodsPerYear } = this.terms;
    const year = Math.ceil(this.now / periodsPerYear) - 1;
    if (year < this.units.length) affine(out, 1 / periodsPerYear, this.units[year], 0);
    else fill(out, 0);
    multiply(out, out, this.inPayment);
  }

  /** The present value of all later claims, with their expected indexation. */
  value(out: Row): void {
    const { units, later } = this;
    const { periodsPerYear } = this.terms;
    const current = Math.floor(this.now / periodsPerYear);
    fill(out, 0);
    if (current >= units.length) return;
    const periodsLeft = (current + 1) * periodsPerYear - this.now;
    const growthToYearEnd = this.unitGrowth ** (periodsLeft / periodsPerYear);
    fill(later, 0);
    for (let year = units.length - 1; year > current; year--) {
      multiplyAdd(later, later, this.yearly, units[year]);
      const unfixed = this.pending[current + 1][year];
      if (unfixed !== 0) addScaled(later, growthToYearEnd * unfixed, this.conversion, later);
    }
    this.prependAnnuity(out, this.one, periodsPerYear);
    multiply(out, out, later);
    this.prependAnnuity(out, units[current], periodsLeft);
    multiply(out, out, this.inPayment);
    affine(out, 1 / periodsPerYear, out, 0);
  }

  /** Turns `value`, which is due in `periods` periods, into its worth today with `amount` paid at each of them. */
  private prependAnnuity(value: Row, amount: Row, periods: number): void {
    for (let period = 0; period < periods; period++) {
      add(value, value, amount);
      multiply(value, value, this.periodic);
    }
  }
}

function indexLevel(out: Row, basket: Record<string, number>, factors: Factors, time: number): void {
  fill(out, 0);
  for (const index in basket) addScaled(out, basket[index], factors.at(index, time), out);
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
