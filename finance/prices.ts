import { addScaled, fill, type Row } from '../numerics/kernels.js';
import type { Affine } from './markets/market.js';

/** The sum of each affine function times its weight. */
export function combined(...terms: [weight: number, affine: Affine][]): Affine {
  const total: Affine = { constant: 0, loadings: {} };
  for (const [weight, { constant, loadings }] of terms) {
    total.constant += weight * constant;
    for (const name in loadings) total.loadings[name] = (total.loadings[name] ?? 0) + weight * loadings[name];
  }
  return total;
}

/** An affine function's value for a block of scenarios, given each factor's row. */
export function evaluate(out: Row, { constant, loadings }: Affine, factors: Record<string, Row>): void {
  fill(out, constant);
  for (const name in loadings) if (loadings[name] !== 0) addScaled(out, loadings[name], factors[name], out);
}
