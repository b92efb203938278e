import { listed } from '../../errors.js';
import { SolverError } from '../../numerics/lp.js';
import { exactPercent, figure, roundedDown, roundedUp } from '../wording.js';
import { exhaustion } from './exhaustion.js';
import { type Nearest, nearest, withLimits } from './nearest.js';
import type { Limits, TreeProblem } from './problem.js';
import { infeasible } from './problem.js';

/** The limits that the study sets, from the one that depends least on the others. */
export const limitsSet = ({ limits }: TreeProblem): (keyof Limits)[] =>
  (['turnover', 'drawdown', 'mean'] as const).filter((limit) => limits[limit] !== undefined);

/** Whether the study's own value of the limit asks no more than the nearest. */
export function isMet({ limits }: TreeProblem, { limit, value }: Nearest): boolean {
  const given = limits[limit] ?? value;
  return limit === 'mean' ? given <= value : given >= value;
}

/** The error for a problem in which the solver found no policy. `remedies` are the limits that would cure it alone. */
export async function explainInfeasible(problem: TreeProblem, remedies: readonly Nearest[]): Promise<Error> {
  const conflict = (limits: (keyof Limits)[], changes: string[], conjunction: string) => {
    const demands = listed(limits.map((limit) => describe(problem, limit)));
    const remedy = listed(changes, conjunction).replace(/^./, (first) => first.toUpperCase());
    return infeasible(`no policy within the bounds pays the claims and meets ${demands}. ${remedy}.`);
  };
  const numerical = new SolverError('HiGHS failed numerically: it found no policy, though the limits can be met.');
  if (remedies.some((remedy) => isMet(problem, remedy))) return numerical;
  if (remedies.length > 0) {
    const changes = remedies.map((remedy) => change(problem, remedy));
    return conflict(
      remedies.map(({ limit }) => limit),
      changes,
      'or',
    );
  }
  const exhausted = await exhaustion(problem);
  if (exhausted) return infeasible(exhausted);
  const changes = await jointChanges(problem);
  return changes.size > 0 ? conflict([...changes.keys()], [...changes.values()], 'and') : numerical;
}

/** Brings the limits back one at a time, each loosened as little as those before it allow. */
async function jointChanges(problem: TreeProblem): Promise<Map<keyof Limits, string>> {
  const changes = new Map<keyof Limits, string>();
  let settled: TreeProblem = { ...problem, limits: {} };
  for (const limit of limitsSet(problem)) {
    const asked = withLimits(settled, { [limit]: problem.limits[limit] });
    const found = await nearest(asked, limit);
    if (found && isMet(problem, found)) settled = asked;
    else if (found) {
      changes.set(limit, change(problem, found));
      settled = withLimits(settled, { [limit]: typed(problem, found) });
    } else if (limit === 'turnover') changes.set(limit, 'remove optimize.max_turnover');
  }
  return changes;
}

function describe({ limits, settings }: TreeProblem, limit: keyof Limits): string {
  const value = limits[limit] ?? 0;
  if (limit === 'turnover') return `optimize.max_turnover (${exactPercent(value)})`;
  if (limit === 'drawdown') return `optimize.max_drawdown (${figure(value)})`;
  if (settings.excess_return === undefined) return `optimize.mean_at_least (${figure(value)})`;
  return `optimize.excess_return (${exactPercent(settings.excess_return)}, a mean of ${figure(value)})`;
}

/** The nearest value as the message gives it. */
const typed = ({ unit }: TreeProblem, { limit, value }: Nearest): number =>
  limit === 'turnover' ? value : (limit === 'mean' ? roundedDown : roundedUp)(value, unit);

function change(problem: TreeProblem, found: Nearest): string {
  const value = typed(problem, found);
  if (found.limit === 'turnover') return `raise optimize.max_turnover.share to ${exactPercent(value)}`;
  if (found.limit === 'drawdown') return `raise optimize.max_drawdown to ${value}`;
  if (problem.settings.excess_return === undefined) return `lower optimize.mean_at_least to ${value}`;
  return `replace optimize.excess_return with optimize.mean_at_least of ${value}`;
}
