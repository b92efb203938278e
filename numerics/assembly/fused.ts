// Expressions that a profile showed to be worth a pass of their own.
import { madd, ROW, read, write } from './row';

export function linear(out: usize, a: f64, x: usize, b: f64, y: usize, c: f64): void {
  const first = f64x2.splat(a);
  const second = f64x2.splat(b);
  const offset = f64x2.splat(c);
  for (const end = out + ROW; out < end; out += 32, x += 32, y += 32) {
    write(out, madd(first, read(x), madd(second, read(y), offset)));
    write(out + 16, madd(first, read(x + 16), madd(second, read(y + 16), offset)));
  }
}

export function split(part: usize, rest: usize, whole: usize, slope: f64, intercept: f64, cap: f64): void {
  const a = f64x2.splat(slope);
  const b = f64x2.splat(intercept);
  const most = f64x2.splat(cap);
  const zero = f64x2.splat(0);
  for (let at: usize = 0; at < ROW; at += 16) {
    const x = read(whole + at);
    const taken = f64x2.pmax(f64x2.pmin(madd(a, x, b), f64x2.mul(most, x)), zero);
    write(part + at, taken);
    write(rest + at, f64x2.sub(x, taken));
  }
}

export function quotient(out: usize, x: usize, y: usize): void {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  for (let at: usize = 0; at < ROW; at += 16) {
    write(out + at, v128.bitselect(one, f64x2.div(read(x + at), read(y + at)), f64x2.eq(read(y + at), zero)));
  }
}

export function compound(balance: usize, x: usize, y: usize, pair: bool, overdraft: usize, payment: usize): void {
  const zero = f64x2.splat(0);
  for (const end = balance + ROW; balance < end; balance += 16, x += 16, y += 16, overdraft += 16, payment += 16) {
    const before = read(balance);
    let grown = f64x2.mul(read(x), read(y));
    if (pair) grown = madd(read(x + ROW), read(y + ROW), grown);
    const after = v128.bitselect(f64x2.mul(before, read(overdraft)), grown, f64x2.lt(before, zero));
    write(balance, f64x2.sub(after, read(payment)));
  }
}
