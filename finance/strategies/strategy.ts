import type { Row } from '../../numerics/kernels.js';
import type { Mix } from '../../schemas/strategies.js';

/** All that a strategy knows when it decides, for a block of scenarios. */
export interface Position {
  period: number;
  wealth: Row;
  liability: Row;
  /** What each sleeve has grown to since the last decision; 0 at the start and after a deficit. */
  carried: Row[];
}

export interface Strategy {
  /** The fixed mixes between which it divides its wealth. */
  sleeves: Mix[];
  /** Whether it reads `carried`, which takes time to keep. */
  drifts?: boolean;
  /** Writes the amount to hold in each sleeve. The amounts sum to the wealth. */
  invest(amounts: Row[], position: Position): void;
}

/** The training sample's medians, which a strategy may plan on in every sample. */
export interface Outlook {
  claims: number[];
  finalLiability: number;
}

export interface Horizon {
  periods: number;
  periodsPerYear: number;
  /** Years for which the strategy has already run, in a backtest. */
  elapsed?: number;
  outlook?: Outlook;
}
