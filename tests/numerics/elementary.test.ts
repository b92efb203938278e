import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { exp, log, power } from '../../numerics/kernels.js';
import { LANES } from '../../numerics/paths.js';
import { newRow, rowAfter, withRows } from '../../numerics/rows.js';
import { rowOf, valuesOf } from './lanes.js';

function apply(kernel, values, inPlace = false) {
  return withRows(() => {
    const count = Math.ceil(values.length / LANES);
    const x = rowOf(values);
    const out = inPlace ? x : newRow(count);
    for (let row = 0; row < count; row++) kernel(rowAfter(out, row), rowAfter(x, row));
    return valuesOf(out, count).slice(0, values.length);
  });
}

/** Evenly spread, but on no lattice that the kernels' reductions could favour. */
const spread = (from, to, count = 100_000) =>
  Array.from({ length: count }, (_, i) => from + (to - from) * ((i * 0.6180339887498949) % 1));

const ulpOf = (x) => 2 ** (Math.floor(Math.log2(Math.abs(x))) - 52);

/** The greatest distance from `plain`, in units in the last place. V8's exp and log are within one of the truth. */
function worstError(kernel, plain, values) {
  const errors = apply(kernel, values).map((found, i) => {
    const expected = plain(values[i]);
    return found === expected ? 0 : Math.abs(found - expected) / ulpOf(expected);
  });
  return errors.reduce((worst, error) => Math.max(worst, error));
}

describe('exp', () => {
  it.each([
    [-1e-8, 1e-8],
    [-1, 1],
    [-30, 30],
    [-708.39, 709.43],
  ])('is within 2 ulps from %d to %d', (from, to) => {
    expect(worstError(exp, Math.exp, spread(from, to))).toBeLessThanOrEqual(2);
  });

  it('is as good where its reduction moves to the next power of two', () => {
    const seams = Array.from({ length: 2040 }, (_, k) => (k - 1020.5) * Math.LN2);
    const values = seams.flatMap((x) => [x - ulpOf(x), x, x + ulpOf(x)]);
    expect(worstError(exp, Math.exp, values)).toBeLessThanOrEqual(2);
  });

  it('is exact at 0, keeps NaN, and ends in 0 and infinity', () => {
    expect(apply(exp, [0, -0, Number.MIN_VALUE, NaN])).toEqual([1, 1, 1, NaN]);
    expect(apply(exp, [-708.75, -745, -1e10, -Number.MAX_VALUE, -Infinity])).toEqual(Array(5).fill(0));
    expect(apply(exp, [709.44, 710, 1e10, Number.MAX_VALUE, Infinity])).toEqual(Array(5).fill(Infinity));
  });
});

describe('log', () => {
  it.each([
    ['beside 1', spread(1 - 1e-9, 1 + 1e-9)],
    ['from a half to 2', spread(0.5, 2)],
    ['over the whole range', spread(-708, 709).map(Math.exp)],
    ['at the ends of the range and of its reduction', [2 ** -1022, Number.MAX_VALUE, Math.SQRT1_2, Math.SQRT2, 1]],
  ])('is within 2 ulps %s', (_, values) => {
    expect(worstError(log, Math.log, values)).toBeLessThanOrEqual(2);
  });

  it('is NaN for all but positive normal numbers', () => {
    const values = [0, -0, -1, -Infinity, Infinity, NaN, Number.MIN_VALUE, 2 ** -1023, -Number.MAX_VALUE];
    expect(apply(log, values)).toEqual(values.map(() => NaN));
  });
});

it.each(Object.entries({ exp, log }))('%s gives a value the same result in any lane, in place or not', (_, kernel) => {
  const values = fc.array(fc.oneof(fc.double(), fc.double({ min: 0.01, max: 700 })), { minLength: 64, maxLength: 64 });
  const property = fc.property(values, (given) => {
    expect(apply(kernel, given, true)).toEqual(given.map((value) => apply(kernel, [value])[0]));
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

it('power agrees with ** for whole and other exponents', () => {
  const values = spread(0.5, 2, LANES);
  for (const exponent of [...Array(67).keys(), -1, -5, 0.5, 4.6, 30.25]) {
    const found = apply((out, x) => power(out, x, exponent), values);
    const errors = found.map((value, i) => Math.abs(value / values[i] ** exponent - 1));
    expect(Math.max(...errors)).toBeLessThanOrEqual(2 * (Math.abs(exponent) + 1) * Number.EPSILON);
  }
});
