// A covariance for each lane, in single precision: twice the lanes to an instruction, where most of a step's time goes.
// It only scales random shocks, whose own noise is a million times its rounding.
import { LANES, ROW, read, write } from './row';
import { toSingle } from './transfer';

/** The bytes of a row of f32. */
const NARROW: usize = 4 * LANES;

/**
 * Each variance gains this share before it is factored, because rounding makes a nearly singular matrix indefinite.
 * A floor on the pivots is not enough: each later line would divide the error by it, and square the result.
 */
const RIDGE: f32 = 1e-6;

const ZERO = memory.data(<i32>NARROW, 16);
const ONE = memory.data(<i32>NARROW, 16);
const MINUS_ONE = memory.data(<i32>NARROW, 16);
fillNarrow(ONE, 1);
fillNarrow(MINUS_ONE, -1);

function fillNarrow(out: usize, value: f32): void {
  for (let at: usize = 0; at < NARROW; at += 16) write(out + at, f32x4.splat(value));
}

function madd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** out = (start - sum of x[k] y[k] over `count` rows) * scale, with sixteen lanes at a time held in registers. */
function lessProducts(out: usize, start: usize, x: usize, y: usize, count: usize, scale: usize): void {
  for (let at: usize = 0; at < NARROW; at += 64) {
    let a = v128.load(start + at);
    let b = v128.load(start + at, 16);
    let c = v128.load(start + at, 32);
    let d = v128.load(start + at, 48);
    const end = x + count * NARROW;
    for (let p = x + at, q = y + at; p < end; p += NARROW, q += NARROW) {
      a = f32x4.sub(a, f32x4.mul(v128.load(p), v128.load(q)));
      b = f32x4.sub(b, f32x4.mul(v128.load(p, 16), v128.load(q, 16)));
      c = f32x4.sub(c, f32x4.mul(v128.load(p, 32), v128.load(q, 32)));
      d = f32x4.sub(d, f32x4.mul(v128.load(p, 48), v128.load(q, 48)));
    }
    v128.store(out + at, f32x4.mul(a, v128.load(scale + at)));
    v128.store(out + at, f32x4.mul(b, v128.load(scale + at, 16)), 16);
    v128.store(out + at, f32x4.mul(c, v128.load(scale + at, 32)), 32);
    v128.store(out + at, f32x4.mul(d, v128.load(scale + at, 48)), 48);
  }
}

/** The first row of line `i` in a packed lower triangle. */
function line(triangle: usize, i: usize): usize {
  return triangle + ((i * (i + 1)) >> 1) * NARROW;
}

export function setCovariance(covariance: usize, entry: usize, x: usize): void {
  toSingle(covariance + entry * NARROW, x, 1);
}

export function correlate(out: usize, covariance: usize, normals: usize, size: usize, scratch: usize): void {
  const draws = scratch + NARROW;
  const root = draws + size * NARROW;
  const ridge = f32x4.splat(RIDGE);
  const halfRidge = f32x4.splat(RIDGE / 2);
  const one = read(ONE);
  toSingle(draws, normals, size);
  for (let i: usize = 0; i < size; i++) {
    const given = line(covariance, i);
    const own = line(root, i);
    for (let j: usize = 0; j < i; j++) {
      inline.always(
        lessProducts(own + j * NARROW, given + j * NARROW, own, line(root, j), j, line(root, j) + j * NARROW),
      );
    }
    const pivot = own + i * NARROW;
    const variance = given + i * NARROW;
    inline.always(lessProducts(pivot, variance, own, own, i, ONE));
    inline.always(lessProducts(scratch, ZERO, own, draws, i, MINUS_ONE));
    for (let at: usize = 0; at < NARROW; at += 16) {
      const raised = madd(ridge, read(variance + at), read(pivot + at));
      const least = f32x4.mul(halfRidge, read(variance + at));
      const deviation = f32x4.sqrt(f32x4.pmax(raised, least));
      const shock = madd(deviation, read(draws + i * NARROW + at), read(scratch + at));
      v128.store(out + i * ROW + 2 * at, f64x2.promote_low_f32x4(shock));
      v128.store(out + i * ROW + 2 * at, f64x2.promote_low_f32x4(v128.shuffle<u64>(shock, shock, 1, 1)), 16);
      // Later lines only divide by the pivot, so its place is left holding the reciprocal. Where the pivot is
      // rounding error even so, or the variance is 0, they take nothing from this draw.
      write(pivot + at, v128.and(f32x4.div(one, deviation), f32x4.gt(raised, least)));
    }
  }
}

export function updateCovariance(covariance: usize, shocks: usize, size: usize, table: usize, scratch: usize): void {
  toSingle(scratch, shocks, size);
  for (let i: usize = 0; i < size; i++) {
    for (let j: usize = 0; j <= i; j++, table += 24) {
      const a = f32x4.splat(f32(load<f64>(table)));
      const b = f32x4.splat(f32(load<f64>(table, 8)));
      const c = f32x4.splat(f32(load<f64>(table, 16)));
      let x = scratch + i * NARROW;
      let y = scratch + j * NARROW;
      for (const end = x + NARROW; x < end; x += 32, y += 32, covariance += 32) {
        write(covariance, madd(a, f32x4.mul(read(x), read(y)), madd(b, read(covariance), c)));
        write(covariance + 16, madd(a, f32x4.mul(read(x + 16), read(y + 16)), madd(b, read(covariance + 16), c)));
      }
    }
  }
}
