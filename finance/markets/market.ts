import type { Row } from '../../numerics/kernels.js';
import type { History } from './history.js';
import type { Parameter } from './parameters.js';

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
  /**
   * One step, given the shocks: random ones make paths, chosen ones a tree. Its kernel calls are recorded once and then
   * replayed, so all that changes from step to step must be in rows.
   */
  advance(shocks: Row): void;
  /** An index's long-run log growth a year. */
  growth(name: string): number;
}

/** constant + the sum of each loading times its factor */
export interface Affine {
  constant: number;
  loadings: Record<string, number>;
}

/** Zero-coupon prices, given a maturity in years. A `real` bond pays the growth in `prices` from now to its maturity. */
export interface Curve {
  prices?: string;
  logPrice(kind: 'nominal' | 'real', maturity: number): Affine;
}

/** What a model does once it is fitted. */
export interface Dynamics<Structure> {
  Block: new (structure: Structure, parameters: Parameter[]) => MarketBlock;
  curve?(structure: Structure, parameters: Parameter[]): Curve;
  /** Constant [innovation][shock] weights, where innovations mix the shocks: a tree matches the innovations' moments. */
  loadings?(structure: Structure, parameters: Parameter[]): number[][];
  /** The factors that no series observes, rates as decimals and indices as levels, each from the rows up to its date. */
  infer?(structure: Structure, parameters: Parameter[], history: History): History['series'];
}
