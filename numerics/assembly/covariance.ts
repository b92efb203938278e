import { fill } from './arithmetic';
import { constant, madd, ROW, read, write } from './row';

const ZERO = memory.data(<i32>ROW, 16);
const ONE = memory.data(<i32>ROW, 16);
const MINUS_ONE = memory.data(<i32>ROW, 16);
fill(ONE, 1);
fill(MINUS_ONE, -1);

/** out = (start - sum of x[k] y[k] over `count` rows) * scale, with eight lanes at a time held in registers. */
function lessProducts(out: usize, start: usize, x: usize, y: usize, count: usize, scale: usize): void {
  for (let at: usize = 0; at < ROW; at += 64) {
    let a = v128.load(start + at);
    let b = v128.load(start + at, 16);
    let c = v128.load(start + at, 32);
    let d = v128.load(start + at, 48);
    const end = x + count * ROW;
    for (let p = x + at, q = y + at; p < end; p += ROW, q += ROW) {
      a = f64x2.sub(a, f64x2.mul(v128.load(p), v128.load(q)));
      b = f64x2.sub(b, f64x2.mul(v128.load(p, 16), v128.load(q, 16)));
      c = f64x2.sub(c, f64x2.mul(v128.load(p, 32), v128.load(q, 32)));
      d = f64x2.sub(d, f64x2.mul(v128.load(p, 48), v128.load(q, 48)));
    }
    v128.store(out + at, f64x2.mul(a, v128.load(scale + at)));
    v128.store(out + at, f64x2.mul(b, v128.load(scale + at, 16)), 16);
    v128.store(out + at, f64x2.mul(c, v128.load(scale + at, 32)), 32);
    v128.store(out + at, f64x2.mul(d, v128.load(scale + at, 48)), 48);
  }
}

export function sumProducts(out: usize, x: usize, y: usize, count: usize): void {
  lessProducts(out, ZERO, x, y, count, MINUS_ONE);
}

/** The first row of line `i` in a packed lower triangle. */
function line(triangle: usize, i: usize): usize {
  return triangle + ((i * (i + 1)) >> 1) * ROW;
}

export function correlate(out: usize, covariance: usize, normals: usize, size: usize, root: usize): void {
  for (let i: usize = 0; i < size; i++) {
    const given = line(covariance, i);
    const own = line(root, i);
    for (let j: usize = 0; j < i; j++) {
      lessProducts(own + j * ROW, given + j * ROW, own, line(root, j), j, line(root, j) + j * ROW);
    }
    const pivot = own + i * ROW;
    lessProducts(pivot, given + i * ROW, own, own, i, ONE);
    const shock = out + i * ROW;
    sumProducts(shock, own, normals, i);
    // Later lines only divide by the pivot, so its place is left holding the reciprocal.
    for (let at: usize = 0; at < ROW; at += 16) {
      const deviation = f64x2.sqrt(read(pivot + at));
      write(shock + at, madd(deviation, read(normals + i * ROW + at), read(shock + at)));
      write(pivot + at, f64x2.div(read(ONE), deviation));
    }
  }
}

export function updateCovariance(covariance: usize, shocks: usize, size: usize, coefficients: usize): void {
  for (let i: usize = 0; i < size; i++) {
    for (let j: usize = 0; j <= i; j++, covariance += ROW, coefficients += 24) {
      const a = constant(coefficients, 0);
      const b = constant(coefficients, 1);
      const c = constant(coefficients, 2);
      const x = shocks + i * ROW;
      const y = shocks + j * ROW;
      for (let at: usize = 0; at < ROW; at += 16) {
        write(covariance + at, madd(a, f64x2.mul(read(x + at), read(y + at)), madd(b, read(covariance + at), c)));
      }
    }
  }
}
