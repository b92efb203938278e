import { affine, minimum, positivePart, subtract } from '../../numerics/kernels.js';
import type { StrategySettings } from '../../schemas/strategies.js';
import type { Horizon, Strategy } from './strategy.js';

/** Constant proportion portfolio insurance: a multiple of the cushion above the floor is at risk, up to a cap. */
export function cppi(settings: StrategySettings & { type: 'cppi' }, horizon: Horizon): Strategy {
  const { multiplier, cap } = settings;
  const floor = floorOf(settings.floor_rate, horizon);
  return {
    sleeves: [settings.safe, settings.risky],
    invest(amounts, { period, wealth }) {
      const safe = amounts[0];
      const risky = amounts[1];
      affine(risky, multiplier, wealth, -multiplier * floor[period]);
      affine(safe, cap, wealth, 0);
      minimum(risky, risky, safe);
      positivePart(risky, risky);
      subtract(safe, wealth, risky);
    },
  };
}

/** The median claims that remain at each time, discounted at the floor's rate. */
function floorOf(rate: number, { periods, periodsPerYear, outlook }: Horizon): Float64Array {
  const floor = new Float64Array(periods + 1);
  if (!outlook) return floor;
  const growth = (1 + rate) ** (1 / periodsPerYear);
  floor[periods] = outlook.finalLiability;
  for (let time = periods - 1; time >= 0; time--) floor[time] = (floor[time + 1] + outlook.claims[time]) / growth;
  return floor;
}
