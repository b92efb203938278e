import type { Row } from '../../numerics/kernels.js';
import type { Mix } from '../../schemas/strategies.js';

/** All that a strategy knows when it decides, for a block of scenarios. */
export interface Position {
  period: number;
  wealth: Row;
  liability: Row;
  /** What each sleeve has grown to since the last decision; 0 at the start and after a deficit. */
  carried: Row[];
  /** Which scenarios the block holds, for messages. Today's decision has no sample, and takes one lane. */
  lanes: { sample?: string; first: number; scenarios: number };
}

export interface Strategy {
  /** The fixed mixes between which it divides its wealth. */
  sleeves: Mix[];
  /** Whether it reads `carried`, which takes time to keep. */
  drifts?: boolean;
  /** For a strategy that reads lanes, and so cannot be recorded. Called once at each decision, before `invest`. */
  consider?(position: Position): void;
  /** Writes the amount to hold in each sleeve. The amounts sum to the wealth. */
  invest(amounts: Row[], position: Position): void;
}

/** The training sample's medians, which a strategy may plan on in every sample. */
export interface Outlook {
  claims: number[];
  finalLiability: number;
}

/** What a strategy may be told at time 0, beyond its own settings. */
export interface Briefing {
  outlook?: Outlook;
  /** The market model's own hedging and performance portfolios. */
  twoFunds?: { hedge: Mix; performance: Mix };
  /** The mix that an optimiser chose. */
  chosen?: Mix;
}

/** How many decisions a strategy has made, and the weights that it chose in the last. */
export interface Past {
  decisions: number;
  chosen: Mix;
}

export interface Horizon extends Briefing {
  periods: number;
  periodsPerYear: number;
  /** In a backtest: the years for which the strategy has already run, and what it did in them. */
  elapsed?: number;
  past?: Past;
}
