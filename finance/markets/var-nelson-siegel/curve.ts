import { CURVE_FACTORS } from '../../../schemas/factors.js';
import { recordOf } from '../../../schemas/records.js';
import type { Curve } from '../market.js';
import type { Parameter } from '../parameters.js';
import { decayIn, type Structure } from './table.js';

/** The spot rate's weights on level, slope and curvature. The decay is a year's, and the maturity in years. */
export function yieldLoadings(decay: number, maturity: number): number[] {
  const scaled = decay * maturity;
  const slope = scaled === 0 ? 1 : -Math.expm1(-scaled) / scaled;
  return [1, slope, slope - Math.exp(-scaled)];
}

export function nelsonSiegelCurve(_: Structure, parameters: Parameter[]): Curve {
  const decay = decayIn(parameters);
  return {
    logPrice(_, maturity) {
      const loadings = yieldLoadings(decay, maturity);
      return { constant: 0, loadings: recordOf(CURVE_FACTORS, (_, i) => -maturity * loadings[i]) };
    },
  };
}
