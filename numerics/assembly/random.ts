// Each lane owns a xoshiro256++ generator (Blackman and Vigna 2021), whose four words lie in four rows.
// Normal draws come from a ziggurat of 256 layers (Marsaglia and Tsang 2000).
import { ROW } from './row';

const TAIL: f64 = 3.654152885361009;
const LAYER_AREA: f64 = 0.004928673233974655;
const TO_UNIT: f64 = 1.0 / 9007199254740992.0;

/** Each layer's half-width, from the base, which stands for the tail too, up to the peak's 0. */
const WIDTHS = memory.data(257 * 8, 8);
const HEIGHTS = memory.data(257 * 8, 8);
const WORDS = memory.data(<i32>ROW, 16);

function density(x: f64): f64 {
  return Math.exp(-0.5 * x * x);
}

function buildLayers(): void {
  store<f64>(WIDTHS, LAYER_AREA / density(TAIL));
  let width = TAIL;
  for (let layer: usize = 1; layer < 256; layer++) {
    store<f64>(WIDTHS + 8 * layer, width);
    store<f64>(HEIGHTS + 8 * layer, density(width));
    width = Math.sqrt(-2 * Math.log(LAYER_AREA / width + density(width)));
  }
  store<f64>(HEIGHTS + 8 * 256, 1);
}
buildLayers();

/** SplitMix64's output function, which maps distinct inputs to distinct, unrelated words. */
function scramble(z: u64): u64 {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

export function seedStreams(state: usize, seed: u32, family: u32, first: u32): void {
  const origin = scramble((u64(seed) << 32) | u64(family));
  for (let at: usize = 0; at < ROW; at += 8) {
    const stream = u64(first) + u64(at >> 3);
    for (let word: usize = 0; word < 4; word++) {
      store<u64>(state + at + word * ROW, scramble(origin + (4 * stream + u64(word) + 1) * 0x9e3779b97f4a7c15));
    }
  }
}

function nextWord(lane: usize): u64 {
  const a = load<u64>(lane);
  const b = load<u64>(lane, ROW);
  const c = load<u64>(lane, 2 * ROW) ^ a;
  const d = load<u64>(lane, 3 * ROW);
  store<u64>(lane, a ^ d ^ b);
  store<u64>(lane, b ^ c, ROW);
  store<u64>(lane, c ^ (b << 17), 2 * ROW);
  store<u64>(lane, rotl<u64>(d ^ b, 45), 3 * ROW);
  return rotl<u64>(a + d, 23) + a;
}

/** In (0, 1]. */
function uniform(lane: usize): f64 {
  return f64(i64(nextWord(lane) >> 11) + 1) * TO_UNIT;
}

/** A word's low byte picks a layer. Its top 52 bits, under this exponent, are a number in [2, 4). */
const TWO: u64 = 0x4000000000000000;

function layerOf(word: u64): usize {
  return 8 * usize(word & 255);
}

/** Settles the one draw in seventy that falls outside its layer's core. */
function settle(lane: usize, word: u64): f64 {
  while (true) {
    const layer = layerOf(word);
    const x = (reinterpret<f64>((word >> 12) | TWO) - 3) * load<f64>(WIDTHS + layer);
    if (abs(x) < load<f64>(WIDTHS + layer, 8)) return x;
    if (layer === 0) return copysign(TAIL + tailExcess(lane), x);
    const low = load<f64>(HEIGHTS + layer);
    if (low + uniform(lane) * (load<f64>(HEIGHTS + layer, 8) - low) < density(x)) return x;
    word = nextWord(lane);
  }
}

function tailExcess(lane: usize): f64 {
  let excess: f64;
  do excess = -Math.log(uniform(lane)) / TAIL;
  while (-2 * Math.log(uniform(lane)) < excess * excess);
  return excess;
}

/** nextWord for every lane, two at a time. */
function nextWords(out: usize, state: usize): void {
  for (let at: usize = 0; at < ROW; at += 16) {
    const lanes = state + at;
    const a = v128.load(lanes);
    const b = v128.load(lanes, ROW);
    const c = v128.xor(v128.load(lanes, 2 * ROW), a);
    const d = v128.load(lanes, 3 * ROW);
    const sum = i64x2.add(a, d);
    const mixed = v128.xor(d, b);
    v128.store(lanes, v128.xor(a, mixed));
    v128.store(lanes, v128.xor(b, c), ROW);
    v128.store(lanes, v128.xor(c, i64x2.shl(b, 17)), 2 * ROW);
    v128.store(lanes, v128.or(i64x2.shl(mixed, 45), i64x2.shr_u(mixed, 19)), 3 * ROW);
    v128.store(out + at, i64x2.add(v128.or(i64x2.shl(sum, 23), i64x2.shr_u(sum, 41)), a));
  }
}

export function drawNormals(out: usize, state: usize, count: usize): void {
  const two = i64x2.splat(TWO);
  const three = f64x2.splat(3);
  for (const end = out + count * ROW; out < end; out += ROW) {
    nextWords(WORDS, state);
    // A bit for each lane whose draw is outside its layer's core. Collecting them spares the loop a branch.
    let unsettled: u64 = 0;
    for (let at: usize = 0; at < ROW; at += 16) {
      const first = v128.load(WIDTHS + 8 * usize(load<u8>(WORDS + at)));
      const second = v128.load(WIDTHS + 8 * usize(load<u8>(WORDS + at, 8)));
      const position = f64x2.sub(v128.or(i64x2.shr_u(v128.load(WORDS + at), 12), two), three);
      const x = f64x2.mul(position, v128.shuffle<u64>(first, second, 0, 2));
      v128.store(out + at, x);
      const core = v128.shuffle<u64>(first, second, 1, 3);
      unsettled = rotr<u64>(unsettled | u64(i64x2.bitmask(f64x2.ge(f64x2.abs(x), core))), 2);
    }
    for (; unsettled !== 0; unsettled &= unsettled - 1) {
      const at = 8 * usize(ctz(unsettled));
      store<f64>(out + at, settle(state + at, load<u64>(WORDS + at)));
    }
  }
}
