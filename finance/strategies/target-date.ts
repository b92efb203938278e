import { affine, type Row, subtract } from '../../numerics/kernels.js';
import type { Mix, StrategySettings } from '../../schemas/strategies.js';
import type { Horizon, Position, Strategy } from './strategy.js';

/** The risky share glides in a straight line, and would reach its final value at the horizon. */
export class TargetDate implements Strategy {
  readonly sleeves: Mix[];
  private readonly riskyShares: Float64Array;

  constructor(settings: StrategySettings & { type: 'target-date' }, { periods, periodsPerYear, elapsed = 0 }: Horizon) {
    this.sleeves = [settings.safe, settings.risky];
    this.riskyShares = Float64Array.from({ length: periods }, (_, period) => {
      const progress = Math.min(1, (elapsed * periodsPerYear + period) / periods);
      return settings.risky_share + progress * (settings.final_share - settings.risky_share);
    });
  }

  invest(amounts: Row[], { period, wealth }: Position): void {
    affine(amounts[1], this.riskyShares[period], wealth, 0);
    subtract(amounts[0], wealth, amounts[1]);
  }
}
