import { madd, ROW, read, write } from './row';

// Every kernel here is one loop around one expression. The operation is a constant wherever `sweep` is inlined, so each
// compiles to its own unrolled loop.
enum Operation {
  Fill,
  Copy,
  Add,
  Subtract,
  Multiply,
  Divide,
  Minimum,
  Distance,
  MultiplyAdd,
  Affine,
  AddScaled,
  IfNegative,
}

function evaluate(operation: Operation, x: usize, y: usize, z: usize, a: v128, b: v128): v128 {
  if (operation === Operation.Fill) return a;
  if (operation === Operation.Copy) return read(x);
  if (operation === Operation.Add) return f64x2.add(read(x), read(y));
  if (operation === Operation.Subtract) return f64x2.sub(read(x), read(y));
  if (operation === Operation.Multiply) return f64x2.mul(read(x), read(y));
  if (operation === Operation.Divide) return f64x2.div(read(x), read(y));
  if (operation === Operation.Minimum) return f64x2.pmin(read(x), read(y));
  if (operation === Operation.Distance) return f64x2.abs(f64x2.sub(read(x), read(y)));
  if (operation === Operation.MultiplyAdd) return madd(read(x), read(y), read(z));
  if (operation === Operation.Affine) return madd(a, read(x), b);
  if (operation === Operation.AddScaled) return madd(a, read(x), read(y));
  return v128.bitselect(read(y), read(z), f64x2.lt(read(x), a));
}

function eightLanes(operation: Operation, out: usize, x: usize, y: usize, z: usize, a: v128, b: v128): void {
  write(out, inline.always(evaluate(operation, x, y, z, a, b)));
  write(out + 16, inline.always(evaluate(operation, x + 16, y + 16, z + 16, a, b)));
  write(out + 32, inline.always(evaluate(operation, x + 32, y + 32, z + 32, a, b)));
  write(out + 48, inline.always(evaluate(operation, x + 48, y + 48, z + 48, a, b)));
}

function sweep(operation: Operation, out: usize, x: usize, y: usize, z: usize, a: f64, b: f64): void {
  const first = f64x2.splat(a);
  const second = f64x2.splat(b);
  for (const end = out + ROW; out < end; out += 128, x += 128, y += 128, z += 128) {
    inline.always(eightLanes(operation, out, x, y, z, first, second));
    inline.always(eightLanes(operation, out + 64, x + 64, y + 64, z + 64, first, second));
  }
}

export function fill(out: usize, value: f64): void {
  inline.always(sweep(Operation.Fill, out, 0, 0, 0, value, 0));
}

export function copy(out: usize, x: usize): void {
  inline.always(sweep(Operation.Copy, out, x, 0, 0, 0, 0));
}

export function add(out: usize, x: usize, y: usize): void {
  inline.always(sweep(Operation.Add, out, x, y, 0, 0, 0));
}

export function subtract(out: usize, x: usize, y: usize): void {
  inline.always(sweep(Operation.Subtract, out, x, y, 0, 0, 0));
}

export function multiply(out: usize, x: usize, y: usize): void {
  inline.always(sweep(Operation.Multiply, out, x, y, 0, 0, 0));
}

export function divide(out: usize, x: usize, y: usize): void {
  inline.always(sweep(Operation.Divide, out, x, y, 0, 0, 0));
}

export function minimum(out: usize, x: usize, y: usize): void {
  inline.always(sweep(Operation.Minimum, out, x, y, 0, 0, 0));
}

export function distance(out: usize, x: usize, y: usize): void {
  inline.always(sweep(Operation.Distance, out, x, y, 0, 0, 0));
}

export function multiplyAdd(out: usize, x: usize, y: usize, z: usize): void {
  inline.always(sweep(Operation.MultiplyAdd, out, x, y, z, 0, 0));
}

export function affine(out: usize, a: f64, x: usize, b: f64): void {
  inline.always(sweep(Operation.Affine, out, x, 0, 0, a, b));
}

export function addScaled(out: usize, a: f64, x: usize, y: usize): void {
  inline.always(sweep(Operation.AddScaled, out, x, y, 0, a, 0));
}

export function ifNegative(out: usize, test: usize, x: usize, y: usize): void {
  inline.always(sweep(Operation.IfNegative, out, test, x, y, 0, 0));
}
