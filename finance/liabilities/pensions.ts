import { addScaled, affine, divide, exp, fill, multiply, type Row } from '../../numerics/kernels.js';
import { newRow, newRows } from '../../numerics/rows.js';
import { type Basis, type Discounting, discountingOn, type Factors, type Stream } from './discounting.js';
import { payment, type Schedule } from './schedule.js';

/**
 * A schedule's claims and their value, for a block of scenarios. With A and P the accrued and in-payment indices, a
 * pension that starts at r is A(r) P(t) / P(r) times its amount today. So each retirement fixes a number of units
 * A(r) / P(r), and a claim is P(t) times that year's units.
 */
export class Pensions implements Stream {
  readonly discounting: Discounting;
  readonly lastYear: number;
  firstYear = 0;
  periodsLeft = 0;
  private now = 0;
  /** What A / P is expected to grow by before the next retirements. */
  private growthToYearEnd = Number.NaN;
  private readonly pending: Float64Array[];
  /** By year, the units fixed so far. */
  private readonly units: Row[];
  private readonly inPayment = newRow();
  private readonly conversion = newRow();
  private readonly expected = newRow();

  constructor(
    private readonly schedule: Schedule,
    private readonly basis: Basis,
  ) {
    this.discounting = discountingOn(basis);
    this.lastYear = schedule.years - 1;
    this.pending = pendingUnits(schedule, basis.unitGrowth);
    this.units = newRows(schedule.years);
  }

  /** `time` counts periods, and runs through 0, 1, 2 ... for each block of scenarios. */
  moveTo(time: number, factors: Factors): void {
    const { schedule, units, inPayment, conversion } = this;
    const { indexation, periodsPerYear, unitGrowth } = this.basis;
    this.now = time;
    this.firstYear = Math.floor(time / periodsPerYear);
    this.periodsLeft = periodsPerYear - (time % periodsPerYear);
    this.growthToYearEnd = unitGrowth ** (this.periodsLeft / periodsPerYear);
    this.discounting.moveTo(time, factors);
    indexLevel(inPayment, indexation.in_payment, factors, time);
    indexLevel(conversion, indexation.accrued, factors, time);
    divide(conversion, conversion, inPayment);

    if (time === 0) for (const row of units) fill(row, 0);
    if (time % periodsPerYear !== 0) return;
    for (let year = this.firstYear; year < schedule.years; year++) {
      const amount = payment(schedule, year, this.firstYear);
      if (amount !== 0) addScaled(units[year], amount, conversion, units[year]);
    }
  }

  /** The claim that falls now. A year's pension is spread evenly over its payment dates. */
  claim(out: Row): void {
    const { periodsPerYear, periodsApart } = this.basis;
    const year = Math.ceil(this.now / periodsPerYear) - 1;
    if (year <= this.lastYear && this.now % periodsApart === 0)
      affine(out, periodsApart / periodsPerYear, this.units[year], 0);
    else fill(out, 0);
    multiply(out, out, this.inPayment);
  }

  /** The present value of all later claims. */
  value(out: Row): void {
    if (this.firstYear <= this.lastYear) this.discounting.value(out, this);
    else fill(out, 0);
    affine(out, this.basis.periodsApart / this.basis.periodsPerYear, out, this.schedule.outstanding);
    multiply(out, out, this.inPayment);
  }

  /** A year's units: those fixed, and those expected of later retirements. */
  amountIn(year: number): Row {
    const unfixed = this.pending[this.firstYear + 1][year];
    if (unfixed === 0) return this.units[year];
    addScaled(this.expected, this.growthToYearEnd * unfixed, this.conversion, this.units[year]);
    return this.expected;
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
