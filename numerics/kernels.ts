import { WASM } from './kernels.generated.js';

declare const brand: unique symbol;

/** The address of one variable for a block of scenarios. Rows that were allocated together are consecutive. */
export type Row = number & { readonly [brand]: true };

/**
 * Each kernel works lane by lane, so a scenario's result never depends on its neighbours. `out` may be an input.
 * Call them from methods, not from closures: V8 discards a closure's optimised code when each task's closures die.
 */
interface Kernels {
  memory: WebAssembly.Memory;
  firstFreeByte(): number;
  fill(out: Row, value: number): void;
  copy(out: Row, x: Row): void;
  add(out: Row, x: Row, y: Row): void;
  subtract(out: Row, x: Row, y: Row): void;
  multiply(out: Row, x: Row, y: Row): void;
  divide(out: Row, x: Row, y: Row): void;
  /** Keeps a NaN in `x`. */
  minimum(out: Row, x: Row, y: Row): void;
  /** |x - y| */
  distance(out: Row, x: Row, y: Row): void;
  /** x y + z */
  multiplyAdd(out: Row, x: Row, y: Row, z: Row): void;
  /** a x + b */
  affine(out: Row, a: number, x: Row, b: number): void;
  /** a x + y */
  addScaled(out: Row, a: number, x: Row, y: Row): void;
  /** test < 0 ? x : y */
  ifNegative(out: Row, test: Row, x: Row, y: Row): void;
  /** a x + b y + c */
  linear(out: Row, a: number, x: Row, b: number, y: Row, c: number): void;
  /** part = max(min(slope whole + intercept, cap whole), 0), and rest = whole - part */
  split(part: Row, rest: Row, whole: Row, slope: number, intercept: number, cap: number): void;
  /** x / y, or 1 where y is 0 */
  quotient(out: Row, x: Row, y: Row): void;
  /** balance = (balance < 0 ? balance overdraft : x y) - payment. With `pair`, x y gains the product of the next rows. */
  compound(balance: Row, x: Row, y: Row, pair: boolean, overdraft: Row, payment: Row): void;
  exp(out: Row, x: Row): void;
  /** NaN unless x is positive, normal and finite. */
  log(out: Row, x: Row): void;
  /** Packs `count` rows as f32, and returns 1 if all are finite. `out` may be `x`. */
  toSingle(out: Row, x: Row, count: number): 0 | 1;
  /** Unpacks `count` rows from the f32 at address `x`, which may be the second half of `out`. */
  toDouble(out: Row, x: number, count: number): void;
  // These three work in single precision, on a lower triangle packed line by line. See numerics/covariances.ts.
  setCovariance(covariance: Row, entry: number, x: Row): void;
  correlate(out: Row, covariance: Row, normals: Row, size: number, scratch: Row): void;
  updateCovariance(covariance: Row, shocks: Row, size: number, coefficients: Row, scratch: Row): void;
  /** Starts lane i of the four rows of `state` on stream `first + i` of a seed's family of streams. */
  seedStreams(state: Row, seed: number, family: number, first: number): void;
  /** Fills `count` rows with standard normal draws, each lane from its own stream. */
  drawNormals(out: Row, state: Row, count: number): void;
}

const bytes = Uint8Array.from(atob(WASM), (character) => character.charCodeAt(0));

export const {
  memory,
  firstFreeByte,
  fill,
  copy,
  add,
  subtract,
  multiply,
  divide,
  minimum,
  distance,
  multiplyAdd,
  affine,
  addScaled,
  ifNegative,
  linear,
  split,
  quotient,
  compound,
  exp,
  log,
  toSingle,
  toDouble,
  setCovariance,
  correlate,
  updateCovariance,
  seedStreams,
  drawNormals,
} = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Kernels;
