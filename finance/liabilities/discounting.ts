import {
  add,
  affine,
  copy,
  divide,
  exp,
  fill,
  fuse,
  multiply,
  multiplyAdd,
  power,
  type Row,
} from '../../numerics/kernels.js';
import { constantRow, newRow } from '../../numerics/rows.js';
import type { Affine, Curve } from '../markets/market.js';
import { combined, evaluate } from '../prices.js';
import { growthOf, type Indexation } from './schedule.js';

/** How claims are indexed and valued. */
export interface Basis {
  indexation: Indexation;
  /** A fixed rate or a rate factor, compounded yearly; or a curve. */
  discount: number | string | Curve;
  spread: number;
  /** The log growth a year that a valuation expects of each index. A real curve prices one that is left out. */
  expectedGrowth: Record<string, number>;
  /** The growth a year expected of the accrued index over the in-payment one. */
  unitGrowth: number;
  periodsPerYear: number;
  /** A year's claims fall in equal parts, one at the end of every so many periods. */
  periodsApart: number;
}

/** The row that holds a factor at a time. */
export interface Factors {
  at(name: string, time: number): Row;
}

/** Amounts due at each payment date, at today's index, by year. */
export interface Stream {
  firstYear: number;
  lastYear: number;
  /** How many of the first year's periods are still to come. */
  periodsLeft: number;
  /** Valid until the next call. */
  amountIn(year: number): Row;
}

export interface Discounting {
  moveTo(time: number, factors: Factors): void;
  /** The present value of a stream, with its future indexation. */
  value(out: Row, stream: Stream): void;
  /** The nominal discount factor. */
  discountFactor(out: Row, years: number): void;
}

export const discountingOn = (basis: Basis): Discounting =>
  typeof basis.discount === 'object' ? new OnCurve(basis, basis.discount) : new AtOneRate(basis, basis.discount);

/** Each length of pass is compiled apart, so years are fused in groups of one size. */
const YEARS_FUSED = 6;

class AtOneRate implements Discounting {
  private readonly growth: Row;
  private readonly one = constantRow(1);
  private readonly interest = newRow();
  /** Expected indexation over interest, for a year and for a period. */
  private readonly yearly = newRow();
  private readonly periodic = newRow();
  private readonly later = newRow();

  constructor(
    private readonly basis: Basis,
    private readonly rate: number | string,
  ) {
    this.growth = constantRow(growthOf(basis.indexation.in_payment, (index) => basis.expectedGrowth[index]));
  }

  moveTo(time: number, factors: Factors): void {
    const { rate, interest, basis } = this;
    if (typeof rate === 'number') fill(interest, 1 + rate + basis.spread);
    else affine(interest, 1, factors.at(rate, time), 1 + basis.spread);
    divide(this.yearly, this.growth, interest);
    power(this.periodic, this.yearly, 1 / basis.periodsPerYear);
  }

  value(out: Row, stream: Stream): void {
    const { later } = this;
    fill(later, 0);
    let year = stream.lastYear;
    const prependYears = (count: number) => {
      for (let i = 0; i < count; i++) multiplyAdd(later, later, this.yearly, stream.amountIn(year--));
    };
    while (year - stream.firstYear >= YEARS_FUSED) fuse(() => prependYears(YEARS_FUSED));
    prependYears(year - stream.firstYear);
    fill(out, 0);
    this.prependAnnuity(out, this.one, this.basis.periodsPerYear);
    multiply(out, out, later);
    this.prependAnnuity(out, stream.amountIn(stream.firstYear), stream.periodsLeft);
  }

  discountFactor(out: Row, years: number): void {
    power(out, this.interest, -years);
  }

  /** Turns `value`, which is due in `periods` periods, into its worth today with `amount` paid on each payment date. */
  private prependAnnuity(value: Row, amount: Row, periods: number): void {
    for (let period = 0; period < periods; period++) {
      if (period % this.basis.periodsApart === 0) add(value, value, amount);
      multiply(value, value, this.periodic);
    }
  }
}

class OnCurve implements Discounting {
  /** By the number of periods to the payment. */
  private readonly logPrices: Affine[] = [];
  private readonly factors: Record<string, Row> = {};
  private readonly price = newRow();
  private readonly annuity = newRow();

  constructor(
    private readonly basis: Basis,
    private readonly curve: Curve,
  ) {}

  moveTo(time: number, factors: Factors): void {
    for (const name in this.logPrice(1).loadings) this.factors[name] = factors.at(name, time);
  }

  value(out: Row, stream: Stream): void {
    const { price, annuity } = this;
    let ahead = 0;
    fill(out, 0);
    for (let year = stream.firstYear; year <= stream.lastYear; year++) {
      const periods = year === stream.firstYear ? stream.periodsLeft : this.basis.periodsPerYear;
      ahead += periods;
      for (let early = 0; early < periods; early += this.basis.periodsApart) {
        fuse(() => {
          evaluate(price, this.logPrice(ahead - early), this.factors);
          exp(price, price);
          if (early === 0) copy(annuity, price);
          else add(annuity, annuity, price);
        });
      }
      multiplyAdd(out, annuity, stream.amountIn(year), out);
    }
  }

  discountFactor(out: Row, years: number): void {
    evaluate(out, this.curve.logPrice('nominal', years), this.factors);
    affine(out, 1, out, -years * Math.log1p(this.basis.spread));
    exp(out, out);
  }

  /** Partial indexation to prices mixes the logs of the real and the nominal price. */
  private logPrice(periods: number): Affine {
    if (this.logPrices[periods]) return this.logPrices[periods];
    const { indexation, expectedGrowth, spread, periodsPerYear } = this.basis;
    const { prices } = this.curve;
    const years = periods / periodsPerYear;
    const realShare = prices && !(prices in expectedGrowth) ? (indexation.in_payment[prices] ?? 0) : 0;
    const growth = growthOf(indexation.in_payment, (index) => expectedGrowth[index] ?? 0);
    const nominal = this.curve.logPrice('nominal', years);
    this.logPrices[periods] = combined(
      [1 - realShare, nominal],
      [realShare, realShare === 0 ? nominal : this.curve.logPrice('real', years)],
      [years, { constant: Math.log(growth) - Math.log1p(spread), loadings: {} }],
    );
    return this.logPrices[periods];
  }
}
