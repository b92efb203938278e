import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compound, linear, quotient, split } from '../../numerics/kernels.js';
import { LANES } from '../../numerics/paths.js';
import { newRow, withRows } from '../../numerics/rows.js';
import { rowOf, valuesOf } from './lanes.js';

const number = fc.oneof(
  fc.integer().map((whole) => whole / 7e8),
  fc.constantFrom(0, 1, -1, 1e100, -1e-100),
);
const lanes = fc.array(number, { minLength: LANES, maxLength: LANES });

const always = (inputs, check) =>
  fc.assert(
    fc.property(fc.tuple(...inputs), (drawn) => withRows(() => check(...drawn))),
    { seed: 1 },
  );
const withoutSignedZeros = (values) => values.map((value) => value + 0);

it('linear gives a x + (b y + c) to the bit, also in place', () => {
  always([number, lanes, number, lanes, number], (a, x, b, y, c) => {
    const [out, row] = [newRow(), rowOf(x)];
    const plain = x.map((_, i) => a * x[i] + (b * y[i] + c));
    linear(out, a, row, b, rowOf(y), c);
    linear(row, a, row, b, rowOf(y), c);
    expect([valuesOf(out), valuesOf(row)]).toEqual([plain, plain]);
  });
});

it('split takes a part between zero and the cap, and leaves the rest', () => {
  always([lanes, number, number, number], (whole, slope, intercept, cap) => {
    const [part, rest] = [newRow(), newRow()];
    split(part, rest, rowOf(whole), slope, intercept, cap);
    const taken = whole.map((x) => Math.max(Math.min(slope * x + intercept, cap * x), 0));
    expect(withoutSignedZeros(valuesOf(part))).toEqual(taken);
    expect(withoutSignedZeros(valuesOf(rest))).toEqual(whole.map((x, i) => x - taken[i] + 0));
  });
});

it('quotient divides, and gives 1 for a divisor of zero', () => {
  always([lanes, lanes], (x, y) => {
    const row = rowOf(x);
    quotient(row, row, rowOf(y));
    expect(valuesOf(row)).toEqual(x.map((_, i) => (y[i] === 0 ? 1 : x[i] / y[i])));
  });
});

it.each([false, true])('compound grows a balance or its overdraft, and pays from it (pair: %s)', (pair) => {
  always(Array(7).fill(lanes), (balance, x, x2, y, y2, overdraft, payment) => {
    const row = rowOf(balance);
    compound(row, rowOf([...x, ...x2]), rowOf([...y, ...y2]), pair, rowOf(overdraft), rowOf(payment));
    const grown = (i) => (pair ? x[i] * y[i] + x2[i] * y2[i] : x[i] * y[i]);
    expect(valuesOf(row)).toEqual(balance.map((was, i) => (was < 0 ? was * overdraft[i] : grown(i)) - payment[i]));
  });
});

it('passes a NaN on, and writes nothing beyond its rows', () => {
  withRows(() => {
    const [nan, one] = [NaN, 1].map((value) => rowOf(Array(2 * LANES).fill(value)));
    const kernels = [
      (out) => linear(out, 1, nan, 1, one, 0),
      (out) => split(out, newRow(), nan, 2, -1, 1),
      (out) => quotient(out, one, nan),
      (out) => compound(out, nan, one, true, one, one),
    ];
    for (const kernel of kernels) {
      const out = newRow(2);
      kernel(out);
      expect(valuesOf(out, 2)).toEqual([...Array(LANES).fill(NaN), ...Array(LANES).fill(0)]);
    }
  });
});
