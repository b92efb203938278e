/**
 * The VEqC-GARCH economy of Hilli, Koivu and Pennanen (2010). With x the logs of (short rate + shift), (bond yield +
 * shift) and the indices, d = x - x_prev - drift, and `o` the entry-wise product:
 *
 *     d = ar o d_prev + adjustLevel level_prev + adjustSpread spread_prev + u,    u ~ N(0, H)
 *     H = (arch arch') o (u_prev u_prev') + (garch garch') o H_prev + omega
 *
 * `level` is x[1] and `spread` is x[1] - x[0], each less its value at the long-run medians.
 * Vectors have an entry for each factor: the short rate, the bond yield, then the indices.
 */
export interface VeqcSystem {
  factors: string[];
  stepsPerYear: number;
  shift: number;
  /** A simulated rate above this is reported, and earned, as this. It does not feed back into x. */
  maxRate?: number;
  /** Long-run medians of the short rate and the bond yield, as decimals. */
  medians: [number, number];
  drift: number[];
  ar: number[];
  adjustLevel: number[];
  adjustSpread: number[];
  arch: number[];
  garch: number[];
  omega: number[][];
  start: {
    /** The short rate and the bond yield, as decimals. */
    rates: [number, number];
    /** The last d. */
    change: number[];
    /** H of the first simulated step. */
    covariance: number[][];
  };
}
