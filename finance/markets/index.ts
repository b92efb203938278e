import type { MarketStructure } from '../../schemas/factors.js';
import type { MarketBlock } from './market.js';
import type { Parameter } from './parameters.js';
import { veqcGarchBlock } from './veqc-garch/dynamics.js';

/** A fitted market: all that a simulation needs. A rate's value at time 0 is its term `start`. */
export interface MarketModel {
  structure: MarketStructure;
  parameters: Parameter[];
}

// Estimators have a registry of their own, so that editing one reruns no simulation unless the fit changes.
const DYNAMICS = { 'veqc-garch': veqcGarchBlock };

/** A block of scenarios at time 0. */
export function marketBlock({ structure, parameters }: MarketModel): MarketBlock {
  const block = DYNAMICS[structure.model](structure, parameters);
  block.reset();
  return block;
}
