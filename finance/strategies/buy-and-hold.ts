import { addScaled, copy, type Row, subtract } from '../../numerics/kernels.js';
import { newRow } from '../../numerics/rows.js';
import type { Mix } from '../../schemas/strategies.js';
import type { Position, Strategy } from './strategy.js';

/** Never rebalances. Money that comes in or goes out is split by the starting weights, so a holding may go short. */
export class BuyAndHold implements Strategy {
  readonly sleeves: Mix[];
  readonly drifts = true;
  private readonly shares: number[];
  private readonly flow = newRow();

  constructor({ weights }: { weights: Mix }) {
    this.sleeves = Object.keys(weights).map((asset) => ({ [asset]: 1 }));
    this.shares = Object.values(weights);
  }

  invest(amounts: Row[], { wealth, carried }: Position): void {
    const { shares, flow } = this;
    copy(flow, wealth);
    for (const holding of carried) subtract(flow, flow, holding);
    for (let i = 0; i < shares.length; i++) addScaled(amounts[i], shares[i], flow, carried[i]);
  }
}
