import { constant, madd, ROW, read, write } from './row';

/** ln 2 in two parts. The first has few enough bits for its product with an exponent to be exact. */
const LN2 = memory.data<f64>([0.693145751953125, 1.4286068203094173e-6]);

/** Adding 1.5 * 2^52 rounds a number and leaves it in the low bits; 1023 more makes it a biased exponent. */
const ROUNDER = memory.data<f64>([6755399441056767]);

const EXP_RANGE = memory.data<f64>([-709, 710, Math.LOG2E]);
const PADE = memory.data<f64>([1, 0.5, 5.0 / 44, 1.0 / 66, 1.0 / 792, 1.0 / 15840, 1.0 / 665280]);

/** exp(x) = 2^k exp(r) with |r| <= ln 2 / 2, where the (6, 6) Pade approximant is exact to rounding. */
export function exp(out: usize, x: usize): void {
  for (let at: usize = 0; at < ROW; at += 16) {
    const value = f64x2.pmin(f64x2.pmax(read(x + at), constant(EXP_RANGE, 0)), constant(EXP_RANGE, 1));
    const biased = madd(value, constant(EXP_RANGE, 2), constant(ROUNDER, 0));
    const minusK = f64x2.sub(constant(ROUNDER, 0), biased);
    const r = madd(minusK, constant(LN2, 1), madd(minusK, constant(LN2, 0), value));
    const r2 = f64x2.mul(r, r);
    const evenTail = madd(madd(constant(PADE, 6), r2, constant(PADE, 4)), r2, constant(PADE, 2));
    const even = madd(evenTail, r2, constant(PADE, 0));
    const odd = f64x2.mul(r, madd(madd(constant(PADE, 5), r2, constant(PADE, 3)), r2, constant(PADE, 1)));
    write(out + at, f64x2.mul(f64x2.div(f64x2.add(even, odd), f64x2.sub(even, odd)), i64x2.shl(biased, 52)));
  }
}

const LOG_RANGE = memory.data<f64>([f64.MIN_NORMAL_VALUE, f64.MAX_VALUE, f64.NaN, Math.SQRT1_2, 1]);
const ATANH = memory.data<f64>([2, 2.0 / 3, 0.4, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19]);

/** ln x = k ln 2 + 2 atanh((m - 1) / (m + 1)), where x = 2^k m and m is within a factor of root 2 of 1. */
export function log(out: usize, x: usize): void {
  for (let at: usize = 0; at < ROW; at += 16) {
    const value = read(x + at);
    const one = constant(LOG_RANGE, 4);
    const exponent = i64x2.shr_s(i64x2.sub(value, constant(LOG_RANGE, 3)), 52);
    const m = i64x2.sub(value, i64x2.shl(exponent, 52));
    const k = f64x2.sub(i64x2.add(exponent, constant(ROUNDER, 0)), constant(ROUNDER, 0));
    const s = f64x2.div(f64x2.sub(m, one), f64x2.add(m, one));
    const s2 = f64x2.mul(s, s);
    let series = constant(ATANH, 9);
    for (let term = 8; term >= 0; term--) series = madd(series, s2, constant(ATANH, term));
    const result = madd(k, constant(LN2, 0), madd(k, constant(LN2, 1), f64x2.mul(s, series)));
    const valid = v128.and(f64x2.ge(value, constant(LOG_RANGE, 0)), f64x2.le(value, constant(LOG_RANGE, 1)));
    write(out + at, v128.bitselect(result, constant(LOG_RANGE, 2), valid));
  }
}
