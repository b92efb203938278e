import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as kernels from '../../numerics/kernels.js';
import { LANES } from '../../numerics/paths.js';
import { constantRow, firstLane, lanesOf, newRow, newRows, newSingleRows, withRows } from '../../numerics/rows.js';
import { normalsOf, rowOf, valuesOf } from './lanes.js';

const { add, affine, copy, drawNormals, fuse, multiplyAdd, record, recordStep, seedStreams } = kernels;
const KERNELS = { ...kernels };

/** Each kernel's arguments after `out`, as r for a row and n for a number. */
const SIGNATURES = {
  fill: 'n',
  copy: 'r',
  subtract: 'rr',
  divide: 'rr',
  squareRoot: 'r',
  minimum: 'rr',
  multiplyAdd: 'rrr',
  linear: 'nrnrn',
  ifNegative: 'rrr',
  cappedAffine: 'nrnn',
};

const [DOUBLES, SINGLES] = [5, 3];
const slot = fc.nat(DOUBLES + SINGLES - 1);
const number = fc.constantFrom(1, 0, -1, 0.3, 2.5);
const kernelCall = fc
  .constantFrom(...Object.entries(SIGNATURES))
  .chain(([name, kinds]) => fc.tuple(fc.constant(name), slot, ...[...kinds].map((x) => (x === 'r' ? slot : number))));

/** Every row's lanes after some calls, made in the manner given. */
function resultOf(calls, manner) {
  return withRows(() => {
    const rows = [...newRows(DOUBLES), ...newSingleRows(SINGLES)];
    for (const [i, row] of rows.entries()) copy(row, rowOf(normalsOf(1, { seed: i })));
    manner(() => {
      for (const [name, out, ...args] of calls) {
        KERNELS[name](rows[out], ...args.map((arg, i) => (SIGNATURES[name][i] === 'r' ? rows[arg] : arg)));
      }
    });
    const wide = newRow();
    return rows.map((row) => {
      copy(wide, row);
      return valuesOf(wide);
    });
  });
}

it('gives the same bits whether calls are made one by one, replayed, fused or compiled for their rows', () => {
  const property = fc.property(fc.array(kernelCall, { maxLength: 250, size: 'max' }), (calls) => {
    const direct = resultOf(calls, (work) => work());
    expect(resultOf(calls, (work) => record(work)())).toEqual(direct);
    expect(resultOf(calls, (work) => record(() => fuse(work))())).toEqual(direct);
    expect(resultOf(calls, (work) => recordStep(work)())).toEqual(direct);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

it('does nothing while it records, and everything at each replay, with tapes inside tapes', () => {
  withRows(() => {
    const row = constantRow(1);
    const twice = record(() => {
      const step = recordStep(() => affine(row, 2, row, 1));
      step();
      add(row, row, row);
      step();
    });
    expect(firstLane(row)).toBe(1);
    twice();
    expect(firstLane(row)).toBe(13);
    twice();
    expect(firstLane(row)).toBe(109);
  });
});

it('keeps a draw in its place among the calls of a step', () => {
  withRows(() => {
    const [streams, draw, sum] = [newRow(4), newRow(), newRow()];
    seedStreams(streams, 1, 0, 0);
    recordStep(() => {
      drawNormals(draw, streams, 1);
      copy(sum, draw);
      drawNormals(draw, streams, 1);
      add(sum, sum, draw);
    })();
    const draws = normalsOf(2);
    expect(valuesOf(sum)).toEqual(Array.from(draws.subarray(0, LANES), (first, lane) => first + draws[LANES + lane]));
  });
});

it('works in the precision of the row that it writes, and keeps single rows apart', () => {
  withRows(() => {
    const [x, out, [before, narrow, after]] = [rowOf(normalsOf(1)), newRow(), newSingleRows(3)];
    multiplyAdd(narrow, x, x, x);
    copy(out, narrow);
    const round = Math.fround;
    expect(valuesOf(out)).toEqual(valuesOf(x).map((wide) => round(round(round(wide) ** 2) + round(wide))));
    add(out, before, after);
    expect(lanesOf(out).every((value) => value === 0)).toBe(true);
  });
});

it('makes calls at once again after a recording that throws', () => {
  withRows(() => {
    const row = constantRow(1);
    const failing = () =>
      fuse(() => {
        add(row, row, row);
        throw new Error('no such factor');
      });
    expect(() => record(failing)).toThrow('no such factor');
    affine(row, 3, row, 0);
    expect(firstLane(row)).toBe(3);
  });
});
