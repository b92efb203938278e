import { InputError } from '../../../errors.js';
import type { Interval } from '../../../numerics/interval.js';
import { factorNames } from '../../../schemas/factors.js';
import { rounded } from '../../wording.js';
import { BOND_YIELD, SHORT_RATE, type Term } from './coefficients.js';
import type { Settings } from './settings.js';

/** The values that one factor's coefficients may take. */
export type Restrictions = Record<Term, Interval>;

const heldAt = (value: number): Interval => ({ lower: value, upper: value });
export const isFree = ({ lower, upper }: Interval): boolean => lower < upper;

/** The paper's two adjustments: the bond yield returns to its median, and the short rate follows the bond yield. */
export const isAnchor = (factor: number, term: Term): boolean =>
  (factor === SHORT_RATE && term === 'adjust.spread') || (factor === BOND_YIELD && term === 'adjust.level');

const MAX_AR = 0.999;

export function restrictionsOf(settings: Settings, stepsPerYear: number): Restrictions[] {
  const slowest = -Math.expm1(-Math.LN2 / (settings.max_half_life * stepsPerYear));

  return factorNames(settings).map((name, factor) => {
    const fixed = settings.fixed[name] ?? {};
    const unlessFixed = (term: Term, range: Interval) => {
      const value = fixed[term];
      return value === undefined ? range : heldAt(value);
    };
    const adjustment = (gap: 'level' | 'spread'): Interval => {
      const anchors = isAnchor(factor, `adjust.${gap}`);
      if (!(settings.adjust[name]?.includes(gap) ?? anchors)) return heldAt(0);
      if (!anchors) return { lower: -Infinity, upper: Infinity };
      return gap === 'spread' ? { lower: slowest, upper: 1 } : { lower: -1, upper: -slowest };
    };

    const { ar = 0, arch = 0, garch = 0 } = fixed;
    if (Math.abs(ar) >= 1) {
      throw new InputError(`An ar of ${ar} makes ${name} explosive. Set market.fixed.${name}.ar between -1 and 1.`);
    }
    const taken = arch * arch + garch * garch;
    if (taken > settings.max_persistence) {
      throw new InputError(
        `market.fixed.${name} makes arch^2 + garch^2 at least ${rounded(taken)}, above the limit of ` +
          `${settings.max_persistence}. Fix lower values, or raise market.max_persistence.`,
      );
    }
    const remaining = { lower: 0, upper: Math.sqrt(settings.max_persistence - taken) };
    return {
      ar: unlessFixed('ar', { lower: -MAX_AR, upper: MAX_AR }),
      'adjust.level': unlessFixed('adjust.level', adjustment('level')),
      'adjust.spread': unlessFixed('adjust.spread', adjustment('spread')),
      arch: unlessFixed('arch', remaining),
      garch: unlessFixed('garch', fixed.arch === 0 ? heldAt(0) : remaining),
    };
  });
}

/** Holds a coefficient at zero. With no arch the variance is constant and garch means nothing, so it goes too. */
export function without(restrictions: Restrictions[], factor: number, term: Term): Restrictions[] {
  const own = { ...restrictions[factor], [term]: heldAt(0) };
  if (term === 'arch' && isFree(own.garch)) own.garch = heldAt(0);
  return restrictions.with(factor, own);
}
