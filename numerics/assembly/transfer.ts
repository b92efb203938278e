import { ROW } from './row';

/** `out` may be `x`. Returns whether every value is finite in single precision. */
export function toSingle(out: usize, x: usize, count: usize): bool {
  // Times zero, a finite number gives zero and any other NaN, whose bits an OR keeps.
  const zero = f32x4.splat(0);
  let faults = zero;
  for (const end = x + count * ROW; x < end; out += 16, x += 32) {
    const low = f32x4.demote_f64x2_zero(v128.load(x));
    const four = v128.shuffle<u64>(low, f32x4.demote_f64x2_zero(v128.load(x, 16)), 0, 2);
    faults = v128.or(faults, f32x4.mul(four, zero));
    v128.store(out, four);
  }
  return i32x4.all_true(f32x4.eq(faults, zero));
}

/** `x` may be the second half of `out`. */
export function toDouble(out: usize, x: usize, count: usize): void {
  for (const end = out + count * ROW; out < end; out += 32, x += 16) {
    const low = f64x2.promote_low_f32x4(v128.load64_zero(x));
    const high = f64x2.promote_low_f32x4(v128.load64_zero(x, 8));
    v128.store(out, low);
    v128.store(out, high, 16);
  }
}
