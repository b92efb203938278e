import { cappedAffine, type Row, subtract } from '../../numerics/kernels.js';
import type { Mix, StrategySettings } from '../../schemas/strategies.js';
import type { Horizon, Position, Strategy } from './strategy.js';

/** Constant proportion portfolio insurance: a multiple of the cushion above the floor is at risk, up to a cap. */
export class Cppi implements Strategy {
  readonly sleeves: Mix[];
  private readonly multiplier: number;
  private readonly cap: number;
  private readonly floor: Float64Array;

  constructor(settings: StrategySettings & { type: 'cppi' }, horizon: Horizon) {
    this.sleeves = [settings.safe, settings.risky];
    this.multiplier = settings.multiplier;
    this.cap = settings.cap;
    this.floor = floorOf(settings.floor_rate, horizon);
  }

  invest(amounts: Row[], { period, wealth }: Position): void {
    cappedAffine(amounts[1], this.multiplier, wealth, -this.multiplier * this.floor[period], this.cap);
    subtract(amounts[0], wealth, amounts[1]);
  }
}

/** The median claims that remain at each time, discounted at the floor's rate. */
export function floorOf(rate: number, { periods, periodsPerYear, outlook }: Horizon): Float64Array {
  const floor = new Float64Array(periods + 1);
  if (!outlook) return floor;
  const growth = (1 + rate) ** (1 / periodsPerYear);
  floor[periods] = outlook.finalLiability;
  for (let time = periods - 1; time >= 0; time--) floor[time] = (floor[time + 1] + outlook.claims[time]) / growth;
  return floor;
}
