import fc from 'fast-check';
import jStat from 'jstat';
import { describe, expect, it } from 'vitest';
import { drawNormals, seedStreams } from '../../numerics/kernels.js';
import { LANES } from '../../numerics/paths.js';
import { lanesOf, newRow, withRows } from '../../numerics/rows.js';
import { memory } from '../../numerics/runtime.js';
import { LANE_NUMBERS, normalsOf, valuesOf } from './lanes.js';

const wrap = (word) => BigInt.asUintN(64, word);
const rotate = (word, bits) => wrap(word << bits) | (word >> (64n - bits));
const GOLDEN = 0x9e3779b97f4a7c15n;

function mix(word) {
  const first = wrap((word ^ (word >> 30n)) * 0xbf58476d1ce4e5b9n);
  const second = wrap((first ^ (first >> 27n)) * 0x94d049bb133111ebn);
  return second ^ (second >> 31n);
}

/** Output `index` of SplitMix64, from 0. */
const splitMix = (origin, index) => mix(wrap(origin + BigInt(index + 1) * GOLDEN));

const stateOf = (seed, family, stream) =>
  [0, 1, 2, 3].map((word) => splitMix(mix((BigInt(seed) << 32n) | BigInt(family)), 4 * stream + word));

function xoshiro(s) {
  const result = wrap(rotate(wrap(s[0] + s[3]), 23n) + s[0]);
  const shifted = wrap(s[1] << 17n);
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= shifted;
  s[3] = rotate(s[3], 45n);
  return result;
}

const density = (x) => Math.exp((-x * x) / 2);
const TAIL = 3.654152885361009;
const above = (x) => jStat.normal.cdf(-x, 0, 1);
const AREA = TAIL * density(TAIL) + Math.sqrt(2 * Math.PI) * above(TAIL);
const WIDTHS = [AREA / density(TAIL), TAIL];
while (WIDTHS.length < 256) WIDTHS.push(Math.sqrt(-2 * Math.log(AREA / WIDTHS.at(-1) + density(WIDTHS.at(-1)))));
WIDTHS.push(0);

function ziggurat(state) {
  const uniform = () => Number((xoshiro(state) >> 11n) + 1n) / 2 ** 53;
  const word = xoshiro(state);
  const layer = Number(word & 255n);
  const x = (Number(word >> 12n) / 2 ** 51 - 1) * WIDTHS[layer];
  if (Math.abs(x) < WIDTHS[layer + 1]) return x;
  while (layer === 0) {
    const excess = -Math.log(uniform()) / TAIL;
    if (-2 * Math.log(uniform()) >= excess ** 2) return Math.sign(x) * (TAIL + excess);
  }
  const [low, high] = [density(WIDTHS[layer]), density(WIDTHS[layer + 1])];
  return low + uniform() * (high - low) < density(x) ? x : ziggurat(state);
}

function wordsOf(state, lane) {
  const words = new BigUint64Array(memory.buffer, state, 4 * LANES);
  return [0, 1, 2, 3].map((word) => words[word * LANES + lane]);
}

describe('the generator', () => {
  const u32 = fc.oneof(fc.nat(2 ** 32 - 1), fc.constantFrom(0, 2 ** 31, 2 ** 32 - 1));

  it('is checked against versions that give the reference outputs', () => {
    const state = [1n, 2n, 3n, 4n];
    expect([0, 1, 2, 3].map(() => xoshiro(state))).toEqual([
      41943041n,
      58720359n,
      3588806011781223n,
      3591011842654386n,
    ]);
    expect([splitMix(0n, 0), splitMix(0n, 1)]).toEqual([0xe220a8397b1dcdafn, 0x6e789e6aa1b965f4n]);
  });

  it('has layers of equal area that close at the peak', () => {
    expect((WIDTHS[255] * (1 - density(WIDTHS[255]))) / AREA).toBeCloseTo(1, 8);
  });

  it('starts each stream on its own four outputs of SplitMix64', () => {
    const property = fc.property(u32, u32, u32, (seed, family, first) =>
      withRows(() => {
        const state = newRow(4);
        seedStreams(state, seed, family, first);
        for (const lane of LANE_NUMBERS) expect(wordsOf(state, lane)).toEqual(stateOf(seed, family, first + lane));
      }),
    );
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it('draws what a scalar ziggurat on xoshiro256++ draws, tails included, and ends in the same state', () => {
    withRows(() => {
      const [state, out] = [newRow(4), newRow(1000)];
      seedStreams(state, 7, 1, 640);
      drawNormals(out, state, 1000);
      const plain = LANE_NUMBERS.map((lane) => stateOf(7, 1, 640 + lane));
      const draws = valuesOf(out, 1000);
      expect(draws.filter((draw, i) => !(Math.abs(draw - ziggurat(plain[i % LANES])) < 1e-9))).toEqual([]);
      expect(draws.filter((draw) => Math.abs(draw) > TAIL).length).toBeGreaterThan(5);
      expect(LANE_NUMBERS.map((lane) => wordsOf(state, lane))).toEqual(plain);
    });
  });

  it('gives a stream the same bits in every lane of a block', () => {
    const stream = (lane) => normalsOf(400, { first: 1000 - lane }).filter((_, i) => i % LANES === lane);
    const expected = stream(0);
    for (const lane of LANE_NUMBERS) expect(stream(lane)).toEqual(expected);
  });

  it('gives the same draws however many are taken at once', () => {
    const pieces = withRows(() => {
      const [state, out] = [newRow(4), newRow(90)];
      seedStreams(state, 1, 0, 0);
      return [1, 0, 7, 90, 2].flatMap((count) => {
        drawNormals(out, state, count);
        return valuesOf(out, count);
      });
    });
    expect(pieces).toEqual(Array.from(normalsOf(100)));
  });
});

/** A statistic of a sound generator lies beyond this many standard errors once in 16,000 seeds. */
const LIMIT = 4;

describe('64 million normal draws', () => {
  const [BLOCKS, DRAWS, BINS_PER_UNIT, REACH] = [1000, 1000, 100, 8];
  const total = BLOCKS * DRAWS * LANES;
  const counts = new Float64Array(2 * REACH * BINS_PER_UNIT);
  const powers = new Float64Array(4);
  function tally(draws) {
    for (let i = 0; i < draws.length; i++) {
      const x = draws[i];
      counts[Math.floor((x + REACH) * BINS_PER_UNIT)]++;
      powers[0] += x;
      powers[1] += x * x;
      powers[2] += x * x * x;
      powers[3] += x * x * x * x;
    }
  }
  withRows(() => {
    const [state, out] = [newRow(4), newRow(DRAWS)];
    for (let block = 0; block < BLOCKS; block++) {
      seedStreams(state, 1, 0, block * LANES);
      drawNormals(out, state, DRAWS);
      tally(lanesOf(out, DRAWS));
    }
  });
  const binOf = (x) => Math.round((x + REACH) * BINS_PER_UNIT);
  const countIn = (from, to) => counts.subarray(binOf(from), binOf(to)).reduce((sum, count) => sum + count, 0);
  const scoreIn = (from, to) => {
    const expected = total * (above(from) - above(to));
    return (countIn(from, to) - expected) / Math.sqrt(expected);
  };

  it.each([
    [1, 0, 1],
    [2, 1, 2],
    [3, 0, 15],
    [4, 3, 96],
  ])('have a moment of order %i of %i', (order, moment, variance) => {
    expect(Math.abs(powers[order - 1] / total - moment)).toBeLessThan(LIMIT * Math.sqrt(variance / total));
  });

  it('pass a chi-square test on 900 bins and a Kolmogorov-Smirnov test on their edges', () => {
    const edges = Array.from({ length: 900 }, (_, i) => -4.5 + i / 100);
    const chiSquare = edges.reduce((sum, edge) => sum + scoreIn(edge, edge + 0.01) ** 2, 0);
    expect(Math.abs(chiSquare - 900)).toBeLessThan(LIMIT * Math.sqrt(1800));
    const gap = Math.max(...edges.map((edge) => Math.abs(countIn(-REACH, edge) / total - above(-edge))));
    expect(gap * Math.sqrt(total)).toBeLessThan(1.95);
    expect(countIn(-REACH, REACH)).toBe(total);
  });

  it.each([3.65, 4, 4.5, 5])('fill both tails beyond %d', (edge) => {
    expect(Math.abs(scoreIn(edge, REACH))).toBeLessThan(LIMIT);
    expect(Math.abs(scoreIn(-REACH, -edge))).toBeLessThan(LIMIT);
  });
});

describe('independence', () => {
  /** In standard errors: the correlation of the draws, that of their squares, and a chi-square on 10 by 10 cells. */
  function dependence(left, right) {
    const count = Math.min(left.length, right.length);
    const decile = (x) => DECILES.findLastIndex((edge) => x > edge);
    const cells = new Float64Array(100);
    let [products, squares] = [0, 0];
    for (let i = 0; i < count; i++) {
      products += left[i] * right[i];
      squares += ((left[i] * left[i] - 1) * (right[i] * right[i] - 1)) / 2;
      cells[10 * decile(left[i]) + decile(right[i])]++;
    }
    const chiSquare = cells.reduce((sum, cell) => sum + (cell - count / 100) ** 2 / (count / 100), 0);
    const scores = [products / Math.sqrt(count), squares / Math.sqrt(count), (chiSquare - 99) / Math.sqrt(198)];
    return Math.max(...scores.map(Math.abs));
  }
  const DECILES = Array.from({ length: 10 }, (_, i) => (i === 0 ? -Infinity : jStat.normal.inv(i / 10, 0, 1)));
  const DRAWS = 4000;
  const base = normalsOf(DRAWS);

  it.each([1, 2, 3, 7, 64])('holds within a stream at lag %i', (lag) => {
    expect(dependence(base, base.subarray(lag * LANES))).toBeLessThan(LIMIT);
  });

  const NEIGHBOURS = [{ first: 1 }, { first: 2 }, { first: 64 }, { seed: 2 }, { family: 1 }, { seed: 0, family: 1 }];

  it.each(NEIGHBOURS)('holds between a stream and its neighbour %j, from the first draw', (change) => {
    expect(dependence(base, normalsOf(DRAWS, change))).toBeLessThan(LIMIT);
    const firstDraws = ({ first = 0, ...rest }) =>
      Float64Array.from(
        Array.from({ length: 500 }, (_, block) => [...normalsOf(1, { ...rest, first: first + block * LANES })]).flat(),
      );
    expect(dependence(firstDraws({}), firstDraws(change))).toBeLessThan(LIMIT);
  });

  it('is denied for draws that share only their size', () => {
    const signs = normalsOf(DRAWS, { seed: 2 });
    const flipped = base.map((x, i) => x * Math.sign(signs[i]));
    expect(dependence(base, flipped)).toBeGreaterThan(100);
  });
});
