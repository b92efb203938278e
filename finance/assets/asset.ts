import type { Row } from '../../numerics/kernels.js';

/** An asset's gross return over a period, which spans one or more steps of the market. */
export interface Asset {
  /** Starts a period at the market's present state, `time` years from the start. */
  open(time: number): void;
  /** Accounts for the step that the market has just made. Like that step, it is recorded once and replayed. */
  step(): void;
  /** Writes the gross return since `open`. */
  close(out: Row, time: number): void;
}
