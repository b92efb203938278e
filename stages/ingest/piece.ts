import type { Tally } from './returns.js';

/** The numbers in a piece of a scenario file. Those of a wide file are [scenario][period]. */
export interface Rows {
  /** Of a long file. `scenario` is a position in `names`. */
  keys?: { names: string[]; scenario: Float64Array; period: Float64Array; line: Float64Array };
  returns: Record<string, Float64Array>;
  claim?: Float64Array;
  liability?: Float64Array;
}

/** What the checks of a whole file need to know of a piece. */
export interface Summary {
  rows: number;
  scenarios: number;
  /** Absent where a wide file has none. */
  names?: string[];
  /** The latest period, and a line that has it. */
  periods: number;
  line: number;
  /** By asset. */
  tallies: Record<string, Tally>;
  hasClaims: boolean;
  hasLiabilities: boolean;
  warnings: string[];
}

export interface ReadPiece {
  rows: Rows;
  summary: Summary;
}
