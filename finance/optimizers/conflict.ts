import { InputError, listed } from '../../errors.js';
import type { Interval } from '../../numerics/interval.js';
import { SolverError, withLinearProgram } from '../../numerics/lp.js';
import { exactPercent } from '../wording.js';
import { type Bound, budgetRow } from './mandate.js';

/**
 * The error for bounds that no blend can meet. It names a set of them that conflict and from which none can be left
 * out, found by dropping each in turn (Chinneck and Dravnieks 1991), and says how far the last would have to move.
 */
export async function explainConflict(bounds: readonly Bound[], ranges: readonly Interval[]): Promise<Error> {
  // Dropping a fund's bound restores the default, which must not take away a short position that the study allows.
  const widest = ranges.map(({ lower, upper }) => ({ lower: Math.min(lower, 0), upper: Math.max(upper, 1) }));
  let conflict = bounds.flatMap(sides);
  if ((await minimize([], conflict, widest)) !== 'infeasible') {
    return new SolverError('HiGHS failed numerically: it found no feasible weights, though the bounds can be met.');
  }
  for (const side of [...conflict]) {
    const others = conflict.filter((other) => other !== side);
    if ((await minimize([], others, widest)) === 'infeasible') conflict = others;
  }

  const last = conflict[conflict.length - 1];
  const limit = await attainable(last, conflict.slice(0, -1), widest);
  const move = `${isFloor(last) ? 'lower' : 'raise'} ${key(last)} to ${exactPercent(limit)}`;
  const remedy = conflict.length > 1 ? `Loosen one of them: for example, ${move}` : `Change the strategies, or ${move}`;
  const demands = listed(conflict.map(describe));
  return new InputError(`The bounds are infeasible: no blend of the strategies meets ${demands}. ${remedy}.`);
}

/** A bound's floor and its cap, apart, so that the message names only the end at fault. */
function sides(bound: Bound): Bound[] {
  return [
    { ...bound, upper: Infinity },
    { ...bound, lower: -Infinity },
  ];
}

/** How near to `side` a blend can come while it meets the `others`. */
async function attainable(side: Bound, others: readonly Bound[], ranges: readonly Interval[]): Promise<number> {
  const sign = isFloor(side) ? -1 : 1;
  const costs = side.coefficients.map((coefficient) => sign * coefficient);
  const solution = await minimize(costs, others, ranges);
  if (solution === 'infeasible') throw new SolverError('HiGHS failed numerically on bounds that it had just met.');
  return sign * solution.objective;
}

function minimize(costs: readonly number[], bounds: readonly Bound[], ranges: readonly Interval[]) {
  const weights = ranges.map((range, fund) => ({ ...range, cost: costs[fund] ?? 0 }));
  return withLinearProgram(weights, (lp) => {
    lp.addRows([budgetRow(weights.length), ...bounds]);
    return lp.solve();
  });
}

function isFloor(side: Bound): boolean {
  return side.upper === Infinity;
}

function describe(side: Bound): string {
  return `${key(side)} (${isFloor(side) ? `at least ${exactPercent(side.lower)}` : `at most ${exactPercent(side.upper)}`})`;
}

function key({ setting, name }: Bound): string {
  return `optimize.${setting}.${name}`;
}
