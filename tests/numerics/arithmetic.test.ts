import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as kernels from '../../numerics/kernels.js';
import { LANES } from '../../numerics/paths.js';
import { constantRow, newRow, withRows } from '../../numerics/rows.js';
import { memory, toDouble, toSingle } from '../../numerics/runtime.js';
import { LANE_NUMBERS, rowOf, valuesOf } from './lanes.js';

const KERNELS = { ...kernels };
const ENDS = [0, Number.MIN_VALUE, 2 ** -1022, 1, Number.MAX_VALUE, Infinity].flatMap((end) => [end, -end]);
const ordinary = fc.integer().map((whole) => whole / 7e8);
const number = fc.oneof(fc.double(), ordinary, fc.constantFrom(NaN, ...ENDS));
const lanes = (count = 1) => fc.array(number, { minLength: count * LANES, maxLength: count * LANES });

const least = (x, y) => (x === y || Number.isNaN(y) ? x : Math.min(x, y));

/** Each kernel's arguments after `out`, as r for a row and n for a number, and what it does to one lane. */
const PLAIN = {
  fill: ['n', (a) => a],
  copy: ['r', (x) => x],
  add: ['rr', (x, y) => x + y],
  subtract: ['rr', (x, y) => x - y],
  multiply: ['rr', (x, y) => x * y],
  divide: ['rr', (x, y) => x / y],
  minimum: ['rr', least],
  distance: ['rr', (x, y) => Math.abs(x - y)],
  multiplyAdd: ['rrr', (x, y, z) => x * y + z],
  affine: ['nrn', (a, x, b) => a * x + b],
  addScaled: ['nrr', (a, x, y) => a * x + y],
  squareRoot: ['r', Math.sqrt],
  lessProduct: ['rrr', (z, x, y) => z - x * y],
  linear: ['nrnrn', (a, x, b, y, c) => a * x + (b * y + c)],
  quotient: ['rr', (x, y) => (y === 0 ? 1 : x / y)],
  cappedAffine: ['nrnn', (a, x, b, c) => -least(-least(a * x + b, c * x), -0)],
  ifNegative: ['rrr', (test, x, y) => (test < 0 ? x : y)],
};

describe.each(Object.entries(PLAIN))('%s', (name, [kinds, plain]) => {
  /** Runs the kernel on three adjacent rows between two guards. `out` and each row argument is one of the three. */
  function check(values, out, args) {
    const guard = Array(LANES).fill(7);
    const before = [...guard, ...values, ...guard];
    const expected = [...before];
    for (const lane of LANE_NUMBERS) {
      const inputs = args.map((arg, i) => (kinds[i] === 'r' ? values[arg * LANES + lane] : arg));
      expected[(out + 1) * LANES + lane] = plain(...inputs);
    }
    withRows(() => {
      const first = rowOf(before);
      const address = (row) => first + 8 * LANES * (row + 1);
      KERNELS[name](address(out), ...args.map((arg, i) => (kinds[i] === 'r' ? address(arg) : arg)));
      expect(valuesOf(first, 5)).toEqual(expected);
    });
  }

  it('gives the bits of scalar arithmetic and writes nothing else, whichever rows coincide', () => {
    const row = fc.nat(2);
    const args = fc.tuple(...[...kinds].map((kind) => (kind === 'r' ? row : number)));
    fc.assert(fc.property(lanes(3), row, args, check), { seed: 1, numRuns: 60 });
  });

  it('does so for every pair of NaN, zeros, infinities and the ends of the range', () => {
    const special = [NaN, ...ENDS];
    for (const value of special) {
      const cycle = LANE_NUMBERS.map((lane) => special[lane % special.length]);
      const args = [...kinds].map((kind, i) => (kind === 'r' ? i % 3 : value));
      const constant = Array(LANES).fill(value);
      check([...cycle, ...constant, ...cycle.toReversed()], 2, args);
      check([...constant, ...cycle, ...constant], 2, args);
    }
  });
});

describe('single precision', () => {
  it('rounds as Math.fround does, there and back, in place or not', () => {
    const property = fc.property(lanes(3), fc.boolean(), (values, inPlace) =>
      withRows(() => {
        const wide = rowOf(values);
        const packed = inPlace ? wide : newRow(2);
        toSingle(packed, wide, 3);
        const singles = new Float32Array(memory.buffer, packed, values.length).slice();
        expect(Array.from(singles)).toEqual(values.map(Math.fround));

        const source = inPlace ? wide + singles.byteLength : packed;
        new Float32Array(memory.buffer, source, values.length).set(singles);
        toDouble(wide, source, 3);
        expect(valuesOf(wide, 3)).toEqual(values.map(Math.fround));
      }),
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('reports one value that is not finite, in any lane, and no other', () => {
    const isFinite32 = (values) => withRows(() => toSingle(newRow(), rowOf(values), 2));
    const fine = Array.from({ length: 2 * LANES }, (_, i) => [3.4e38, -3.4e38, -0, 1e-300, -1][i % 5]);
    expect(isFinite32(fine)).toBe(1);
    for (const fault of [NaN, Infinity, -Infinity, 3.5e38, -3.5e38]) {
      expect(fine.map((_, lane) => isFinite32(fine.with(lane, fault)))).toEqual(fine.map(() => 0));
    }
  });

  it('touches nothing when given no rows', () => {
    withRows(() => {
      const row = constantRow(Math.PI);
      toSingle(row, row, 0);
      toDouble(row, row, 0);
      expect(valuesOf(row)).toEqual(Array(LANES).fill(Math.PI));
    });
  });
});
