import { affine, ifNegative, linear, minimum, type Row, subtract } from '../../numerics/kernels.js';
import { newRow } from '../../numerics/rows.js';
import type { Mix } from '../../schemas/strategies.js';
import type { Position, Strategy } from './strategy.js';

interface Settings {
  safe: Mix;
  risky: Mix;
  multiplier: number;
  /** The funding ratio to protect. */
  floor: number;
  cap?: number;
}

/**
 * Martellini's extended CPPI: a multiple of the cushion, wealth - floor * liability, is at risk. His Theorem 2 is this
 * with a multiplier of 1 / risk aversion and no cap, and Theorem 1 is that with no floor.
 */
export class ExtendedCppi implements Strategy {
  readonly sleeves: Mix[];
  private readonly zero = newRow();

  constructor(private readonly settings: Settings) {
    this.sleeves = [settings.safe, settings.risky];
  }

  invest(amounts: Row[], { wealth, liability }: Position): void {
    const { multiplier, floor, cap } = this.settings;
    const safe = amounts[0];
    const risky = amounts[1];
    linear(risky, multiplier, wealth, -multiplier * floor, liability, 0);
    if (cap !== undefined) {
      affine(safe, cap, wealth, 0);
      minimum(risky, risky, safe);
    }
    ifNegative(risky, risky, this.zero, risky);
    subtract(safe, wealth, risky);
  }
}
