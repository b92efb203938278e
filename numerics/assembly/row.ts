/** A row holds one variable for a block of scenarios, as consecutive f64 lanes. Kernels take rows by address. */
export const LANES: usize = 64;
export const ROW: usize = LANES * 8;
