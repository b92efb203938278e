import type { RiskSettings } from '../../../schemas/optimize.js';

/** Seeded standard normal draws, from a Lehmer generator and the Box-Muller transform. */
export function normalDraws(seed: number): () => number {
  let state = 1 + ((seed * 2654435761) % 2147483646);
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

export function sample(size: number, draw: (scenario: number) => number): Float64Array {
  return new Float64Array(size).map((_, scenario) => draw(scenario));
}

/** One of each measure, set for outcomes of about 100. */
export const EVERY_MEASURE: RiskSettings[] = [
  { risk: 'cvar', confidence: 0.93 },
  { risk: 'mean-cvar', confidence: 0.93, mean_weight: 0.4 },
  { risk: 'expected-shortfall', confidence: 0.93, target: 90 },
  { risk: 'entropic', confidence: 0.93, risk_tolerance: 60 },
];
