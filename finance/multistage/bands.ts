import { listed } from '../../errors.js';
import { withLinearProgram } from '../../numerics/lp.js';
import { sum } from '../../schemas/records.js';
import { exactPercent } from '../wording.js';
import type { Band } from './problem.js';
import { infeasible } from './problem.js';

const ROUNDING = 1e-10;

/** Throws unless some weights meet every bound. The tree plays no part in that, so it is settled first. */
export async function requireCompatible(bands: readonly Band[]): Promise<void> {
  const single = bands.filter(({ setting }) => setting === 'bounds');
  const [floors, caps] = [sum(single.map(({ lower }) => lower)), sum(single.map(({ upper }) => upper))];
  if (floors > 1 + ROUNDING) {
    throw infeasible(
      `the floors in optimize.bounds sum to ${exactPercent(floors)}. Lower them by ${exactPercent(floors - 1)} in all.`,
    );
  }
  if (caps < 1 - ROUNDING) {
    throw infeasible(
      `the caps in optimize.bounds sum to ${exactPercent(caps)}. Raise them by ${exactPercent(1 - caps)} in all.`,
    );
  }
  const groups = bands.slice(single.length);
  for (const [i, group] of groups.entries()) {
    let others = groups.slice(0, i);
    if (!(await fault(group, others, single))) continue;
    for (const other of groups.slice(0, i)) {
      const fewer = others.filter((each) => each !== other);
      if (await fault(group, fewer, single)) others = fewer;
    }
    const against = listed(['optimize.bounds', ...others.map(({ name }) => `optimize.groups.${name}`)]);
    const remedy = await fault(group, groups.slice(0, i), single);
    throw infeasible(
      `optimize.groups.${group.name} cannot be met together with ${against}. ${remedy}, or loosen those.`,
    );
  }
}

/** How `group` must change to be met together with the `others`, if it must. */
async function fault(group: Band, others: readonly Band[], single: readonly Band[]): Promise<string | undefined> {
  const extreme = (sign: number) =>
    withLinearProgram(
      single.map((range, asset) => ({ ...range, cost: group.assets.includes(asset) ? sign : 0 })),
      (lp) => {
        const whole = { assets: [...single.keys()], lower: 1, upper: 1 };
        lp.addRows(
          [whole, ...others].map((band) => ({ ...band, columns: band.assets, coefficients: band.assets.map(() => 1) })),
        );
        const solution = lp.solve();
        return solution === 'infeasible' ? sign * Infinity : sign * solution.objective;
      },
    );
  const [least, most] = [await extreme(1), await extreme(-1)];
  if (most < group.lower - ROUNDING) return `Lower its floor of ${exactPercent(group.lower)} to ${exactPercent(most)}`;
  if (least > group.upper + ROUNDING) return `Raise its cap of ${exactPercent(group.upper)} to ${exactPercent(least)}`;
  return undefined;
}
