import { InputError } from '../../errors.js';
import type { Autoregression } from '../../numerics/autoregression.js';
import { rootsOf } from '../../numerics/long-run.js';
import { rounded } from '../wording.js';

/** A root this near to one is one but for rounding. */
const UNIT_ROOT = 1 - 1e-9;

/** A shock that takes longer than this many years to halve leaves the steady state to chance. */
const LONG_HALF_LIFE = 25;

/** The largest root of a system, which is refused unless it is stable. */
export function checkStable(system: Autoregression, stepsPerYear: number, isGiven: boolean) {
  const [root] = rootsOf(system);
  if (!(root < UNIT_ROOT)) {
    throw new InputError(
      `The market ${isGiven ? 'in market.parameters' : 'fitted to this history'} is explosive: its largest root is ` +
        `${rounded(root)}, and must be below 1 for there to be a steady state. ` +
        (isGiven ? 'Check the lags.' : 'Move history.from earlier, use fewer lags, or give market.parameters.'),
    );
  }
  const halfLife = Math.log(0.5) / Math.log(root) / stepsPerYear;
  const warning =
    `The market's largest root is ${rounded(root)}: a shock takes ${Math.round(halfLife)} years to halve, ` +
    'so the steady state is poorly known. Use a longer history, or set market.views.';
  return { root, warnings: !isGiven && halfLife > LONG_HALF_LIFE ? [warning] : [] };
}
