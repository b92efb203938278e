import { affine, subtract } from '../../numerics/kernels.js';
import type { StrategySettings } from '../../schemas/strategies.js';
import type { Horizon, Strategy } from './strategy.js';

/** The risky share glides in a straight line, and would reach its final value at the horizon. */
export function targetDate(settings: StrategySettings & { type: 'target-date' }, horizon: Horizon): Strategy {
  const periodsGone = (horizon.elapsed ?? 0) * horizon.periodsPerYear;
  return {
    sleeves: [settings.safe, settings.risky],
    invest(amounts, { period, wealth }) {
      const progress = Math.min(1, (periodsGone + period) / horizon.periods);
      affine(amounts[1], settings.risky_share + progress * (settings.final_share - settings.risky_share), wealth, 0);
      subtract(amounts[0], wealth, amounts[1]);
    },
  };
}
