import { addScaled, copy, subtract } from '../../numerics/kernels.js';
import { newRow } from '../../numerics/rows.js';
import type { Mix } from '../../schemas/strategies.js';
import type { Strategy } from './strategy.js';

/** Never rebalances. Money that comes in or goes out is split by the starting weights, so a holding may go short. */
export function buyAndHold({ weights }: { weights: Mix }): Strategy {
  const shares = Object.values(weights);
  const flow = newRow();
  return {
    sleeves: Object.keys(weights).map((asset) => ({ [asset]: 1 })),
    drifts: true,
    invest(amounts, { wealth, carried }) {
      copy(flow, wealth);
      for (const holding of carried) subtract(flow, flow, holding);
      for (let i = 0; i < shares.length; i++) addScaled(amounts[i], shares[i], flow, carried[i]);
    },
  };
}
