import { copy } from '../../numerics/kernels.js';
import type { Mix } from '../../schemas/strategies.js';
import type { Strategy } from './strategy.js';

export const fixedMix = ({ weights }: { weights: Mix }): Strategy => ({
  sleeves: [weights],
  invest: (amounts, { wealth }) => copy(amounts[0], wealth),
});
