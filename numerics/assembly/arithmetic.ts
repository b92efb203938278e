import { madd, ROW, read, write } from './row';

export function fill(out: usize, value: f64): void {
  const both = f64x2.splat(value);
  for (let at: usize = 0; at < ROW; at += 16) write(out + at, both);
}

export function copy(out: usize, x: usize): void {
  for (let at: usize = 0; at < ROW; at += 16) write(out + at, read(x + at));
}

export function add(out: usize, x: usize, y: usize): void {
  for (let at: usize = 0; at < ROW; at += 16) write(out + at, f64x2.add(read(x + at), read(y + at)));
}

export function subtract(out: usize, x: usize, y: usize): void {
  for (let at: usize = 0; at < ROW; at += 16) write(out + at, f64x2.sub(read(x + at), read(y + at)));
}

export function multiply(out: usize, x: usize, y: usize): void {
  for (let at: usize = 0; at < ROW; at += 16) write(out + at, f64x2.mul(read(x + at), read(y + at)));
}

export function divide(out: usize, x: usize, y: usize): void {
  for (let at: usize = 0; at < ROW; at += 16) write(out + at, f64x2.div(read(x + at), read(y + at)));
}

export function minimum(out: usize, x: usize, y: usize): void {
  for (let at: usize = 0; at < ROW; at += 16) write(out + at, f64x2.pmin(read(x + at), read(y + at)));
}

export function positivePart(out: usize, x: usize): void {
  const zero = f64x2.splat(0);
  for (let at: usize = 0; at < ROW; at += 16) write(out + at, f64x2.pmax(read(x + at), zero));
}

export function distance(out: usize, x: usize, y: usize): void {
  for (let at: usize = 0; at < ROW; at += 16) write(out + at, f64x2.abs(f64x2.sub(read(x + at), read(y + at))));
}

export function multiplyAdd(out: usize, x: usize, y: usize, z: usize): void {
  for (let at: usize = 0; at < ROW; at += 16) write(out + at, madd(read(x + at), read(y + at), read(z + at)));
}

export function affine(out: usize, a: f64, x: usize, b: f64): void {
  const slope = f64x2.splat(a);
  const intercept = f64x2.splat(b);
  for (let at: usize = 0; at < ROW; at += 16) write(out + at, madd(slope, read(x + at), intercept));
}

export function addScaled(out: usize, a: f64, x: usize, y: usize): void {
  const scale = f64x2.splat(a);
  for (let at: usize = 0; at < ROW; at += 16) write(out + at, madd(scale, read(x + at), read(y + at)));
}

export function ifNegative(out: usize, test: usize, x: usize, y: usize): void {
  const zero = f64x2.splat(0);
  for (let at: usize = 0; at < ROW; at += 16) {
    write(out + at, v128.bitselect(read(x + at), read(y + at), f64x2.lt(read(test + at), zero)));
  }
}
