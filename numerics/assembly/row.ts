/** A row holds one variable for a block of scenarios, as consecutive f64 lanes. Kernels take rows by address. */
export const LANES: usize = 64;
export const ROW: usize = LANES * 8;

export function read(address: usize): v128 {
  return v128.load(address);
}

export function write(address: usize, value: v128): void {
  v128.store(address, value);
}

/** a b + c, rounded twice: a fused multiply-add would differ from one processor to the next. */
export function madd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** Entry `index` of a table, in both lanes. V8 rebuilds a vector literal at each use, but loads this in one step. */
export function constant(table: usize, index: usize): v128 {
  return v128.load64_splat(table + 8 * index);
}
