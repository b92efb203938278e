// The formulas of exp and log, for double precision only.
import type { Arithmetic, Operand } from './fusion/arithmetic.js';
import type { Value } from './fusion/loop.js';

/** ln 2 in two parts. The first has few enough bits for its product with an exponent to be exact. */
const LN2 = [0.693145751953125, 1.4286068203094173e-6];

/** Adding 1.5 * 2^52 rounds a number and leaves it in the low bits; 1023 more makes it a biased exponent. */
const ROUNDER = 6755399441056767;

const FRACTION_BITS = 52;
const LEAST_NORMAL = 2 ** -1022;

/** By Horner's rule, with the coefficients from the constant up. */
const polynomial = (f: Arithmetic, x: Value, coefficients: Operand[]): Operand =>
  coefficients.reduceRight((higher, coefficient) => f.multiplyAdd(higher, x, coefficient));

/** exp(x) = 2^k exp(r) with |r| <= ln 2 / 2, where the (6, 6) Pade approximant is exact to rounding. */
export function expOf(f: Arithmetic, x: Value): Value {
  const bounded = f.min(f.max(x, -709), 710);
  const biased = f.multiplyAdd(bounded, Math.LOG2E, ROUNDER);
  const minusK = f.subtract(ROUNDER, biased);
  const r = f.multiplyAdd(minusK, LN2[1], f.multiplyAdd(minusK, LN2[0], bounded));
  const square = f.multiply(r, r);
  const even = polynomial(f, square, [1, 5 / 44, 1 / 792, 1 / 665280]);
  const odd = f.multiply(r, polynomial(f, square, [1 / 2, 1 / 66, 1 / 15840]));
  return f.multiply(f.divide(f.add(even, odd), f.subtract(even, odd)), f.shiftLeft(biased, FRACTION_BITS));
}

const ATANH = Array.from({ length: 10 }, (_, term) => 2 / (2 * term + 1));

/** ln x = k ln 2 + 2 atanh((m - 1) / (m + 1)), where x = 2^k m and m is within a factor of root 2 of 1. */
export function logOf(f: Arithmetic, x: Value): Value {
  const exponent = f.shiftRight(f.subtractBits(x, Math.SQRT1_2), FRACTION_BITS);
  const m = f.subtractBits(x, f.shiftLeft(exponent, FRACTION_BITS));
  const k = f.subtract(f.addBits(exponent, ROUNDER), ROUNDER);
  const s = f.divide(f.subtract(m, 1), f.add(m, 1));
  const logOfM = f.multiply(s, polynomial(f, f.multiply(s, s), ATANH));
  const valid = f.and(f.notAbove(LEAST_NORMAL, x), f.notAbove(x, Number.MAX_VALUE));
  return f.select(valid, f.multiplyAdd(k, LN2[0], f.multiplyAdd(k, LN2[1], logOfM)), Number.NaN);
}
