import { copy, type Row } from '../../numerics/kernels.js';
import type { Mix } from '../../schemas/strategies.js';
import type { Position, Strategy } from './strategy.js';

export class FixedMix implements Strategy {
  readonly sleeves: Mix[];

  constructor({ weights }: { weights: Mix }) {
    this.sleeves = [weights];
  }

  invest(amounts: Row[], { wealth }: Position): void {
    copy(amounts[0], wealth);
  }
}
