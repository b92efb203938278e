import type { Row } from '../../numerics/kernels.js';

/** The market of a block of scenarios, as assets and liabilities see it. */
export interface MarketState {
  stepsPerYear: number;
  /** A row that follows one factor: a rate as a decimal, an index as the log of its growth since time 0. */
  factor(name: string): Row;
}

export interface MarketBlock extends MarketState {
  /** How many independent standard normal shocks a step takes. */
  shocks: number;
  /** Returns every lane to time 0. */
  reset(): void;
  /** One step, given the shocks: random ones make paths, chosen ones a tree. */
  advance(shocks: Row): void;
  /** An index's long-run log growth a year. */
  growth(name: string): number;
}
