// Each kernel writes its first row, which may also be an operand. It works lane by lane, so a scenario's result never
// depends on its neighbours, and in the precision of the row that it writes.
import { expOf, logOf } from './elementary.js';
import { call, kernel } from './fusion/tape.js';
import { DRAW_NORMALS, type Row } from './runtime.js';

export { fuse, record, recordStep } from './fusion/tape.js';
export { type Row, seedStreams } from './runtime.js';

export const fill = kernel('a', (_, a) => a);
export const copy = kernel('x', (_, x) => x);
export const add = kernel('xy', (f, x, y) => f.add(x, y));
export const subtract = kernel('xy', (f, x, y) => f.subtract(x, y));
export const multiply = kernel('xy', (f, x, y) => f.multiply(x, y));
export const divide = kernel('xy', (f, x, y) => f.divide(x, y));
export const squareRoot = kernel('x', (f, x) => f.sqrt(x));
export const exp = kernel('x', expOf);
/** NaN unless x is positive, normal and finite. */
export const log = kernel('x', logOf);
/** Keeps a NaN in x. */
export const minimum = kernel('xy', (f, x, y) => f.min(x, y));
/** |x - y| */
export const distance = kernel('xy', (f, x, y) => f.abs(f.subtract(x, y)));
/** x y + z */
export const multiplyAdd = kernel('xyz', (f, x, y, z) => f.multiplyAdd(x, y, z));
/** z - x y */
export const lessProduct = kernel('zxy', (f, z, x, y) => f.subtract(z, f.multiply(x, y)));
/** a x + b */
export const affine = kernel('axb', (f, a, x, b) => f.multiplyAdd(a, x, b));
/** a x + y */
export const addScaled = kernel('axy', (f, a, x, y) => f.multiplyAdd(a, x, y));
/** a x + b y + c */
export const linear = kernel('axbyc', (f, a, x, b, y, c) => f.multiplyAdd(a, x, f.multiplyAdd(b, y, c)));
/** t < 0 ? x : y */
export const ifNegative = kernel('txy', (f, t, x, y) => f.select(f.less(t, 0), x, y));
/** x / y, or 1 where y is 0 */
export const quotient = kernel('xy', (f, x, y) => f.select(f.equal(y, 0), 1, f.divide(x, y)));
/** a x + b, but no more than c x, and no less than 0 */
export const cappedAffine = kernel('axbc', (f, a, x, b, c) =>
  f.max(f.min(f.multiplyAdd(a, x, b), f.multiply(c, x)), 0),
);

/** x ^ exponent, for positive x. `out` may not be `x`. */
export function power(out: Row, x: Row, exponent: number): void {
  if (!Number.isInteger(exponent) || exponent < 1 || exponent > 64) {
    log(out, x);
    affine(out, exponent, out, 0);
    exp(out, out);
    return;
  }
  // A whole power by squaring costs a fifth of a log and an exp.
  let base = x;
  for (let bit = 30 - Math.clz32(exponent); bit >= 0; bit--) {
    multiply(out, base, base);
    if ((exponent >> bit) & 1) multiply(out, out, x);
    base = out;
  }
  if (base === x) copy(out, x);
}

/** Fills `count` rows with standard normal draws, each lane from its own stream. */
export const drawNormals = (out: Row, streams: Row, count: number): void =>
  call(DRAW_NORMALS.value, out, streams, count);
