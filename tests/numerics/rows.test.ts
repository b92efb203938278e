import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fill } from '../../numerics/kernels.js';
import { blocksIn, crossSection, firstNonFinite, LANES, newPaths, positionOf } from '../../numerics/paths.js';
import { constantRow, firstLane, LoadedPaths, newRow, newRows, storeBlock, withRows } from '../../numerics/rows.js';
import { memory } from '../../numerics/runtime.js';
import { LANE_NUMBERS, rowOf, valuesOf } from './lanes.js';

const label = (scenario, time) => scenario + time / 8;

function labelled(scenarios, times, precision, first = 0) {
  const paths = newPaths(scenarios, times, precision);
  for (let s = 0; s < scenarios; s++) {
    for (let t = 0; t < times; t++) paths.values[positionOf(paths, s, t)] = label(first + s, t);
  }
  return paths;
}

describe('rows', () => {
  it('are freed even by work that throws, and come back as zeros', () => {
    const address = withRows(() => newRow());
    const failing = () => {
      constantRow(5);
      throw new Error('failed');
    };
    expect(() => withRows(failing)).toThrow('failed');
    withRows(() => {
      expect(newRow()).toBe(address);
      expect(valuesOf(address)).toEqual(Array(LANES).fill(0));
    });
  });

  it('keep their values when the memory grows', () => {
    withRows(() => {
      const [early, before] = [constantRow(3), memory.buffer.byteLength];
      const late = newRows(before / LANES).at(-1);
      fill(late, 4);
      expect(memory.buffer.byteLength).toBeGreaterThan(before);
      expect([firstLane(early), valuesOf(late)[LANES - 1]]).toEqual([3, 4]);
    });
  });
});

describe('paths', () => {
  const precision = fc.constantFrom(32, 64);

  it('load a block as a row for each time, in either precision', () => {
    const property = fc.property(fc.integer({ min: 1, max: 200 }), fc.nat(6), precision, (scenarios, last, bits) =>
      withRows(() => {
        const loaded = new LoadedPaths({ x: labelled(scenarios, last + 1, bits) });
        const guard = constantRow(-1);
        for (let block = 0; block < blocksIn(scenarios); block++) {
          loaded.load(block);
          const present = LANE_NUMBERS.map((lane) => block * LANES + lane).filter((s) => s < scenarios);
          for (let time = 0; time <= last; time++) {
            expect(valuesOf(loaded.at('x', time)).slice(0, present.length)).toEqual(present.map((s) => label(s, time)));
          }
        }
        expect(valuesOf(guard)).toEqual(Array(LANES).fill(-1));
      }),
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('store a block in single precision, and say whether it is finite', () => {
    withRows(() => {
      const paths = newPaths(2 * LANES, 3);
      const values = Array.from({ length: 3 * LANES }, (_, i) => i / 3);
      expect(storeBlock(paths, 1, rowOf(values))).toBe(true);
      expect(Array.from(paths.values)).toEqual([...values.map(() => 0), ...values.map(Math.fround)]);
      expect(storeBlock(paths, 1, rowOf(values.with(2 * LANES + 5, 1e39)))).toBe(false);
      expect(firstNonFinite(paths)).toEqual({ scenario: LANES + 5, time: 2 });
    });
  });

  it('give a cross-section in scenario order, however they are chunked', () => {
    const sizes = fc.array(fc.integer({ min: 1, max: 150 }), { minLength: 1, maxLength: 4 });
    const property = fc.property(sizes, fc.nat(2), fc.nat(500), precision, (counts, time, limit, bits) => {
      const before = (chunk) => counts.slice(0, chunk).reduce((total, count) => total + count, 0);
      const chunks = counts.map((count, chunk) => labelled(count, 3, bits, before(chunk)));
      const all = Array.from({ length: before(counts.length) }, (_, s) => label(s, time));
      expect(Array.from(crossSection(chunks, time))).toEqual(all);
      expect(Array.from(crossSection(chunks, time, limit))).toEqual(all.slice(0, limit));
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('name the first scenario with a fault, and overlook the spare lanes', () => {
    const paths = labelled(70, 4, 32);
    paths.values[positionOf(paths, 70, 0)] = NaN;
    expect(firstNonFinite(paths)).toBeUndefined();
    paths.values[positionOf(paths, 69, 0)] = NaN;
    paths.values[positionOf(paths, 66, 3)] = -Infinity;
    expect(firstNonFinite(paths)).toEqual({ scenario: 66, time: 3 });
  });
});
