import { InputError, listed } from '../../errors.js';
import type { Autoregression } from '../../numerics/autoregression.js';
import { interceptsFor, steadyStateOf } from '../../numerics/long-run.js';
import type { Vector } from '../../numerics/matrix.js';

export function checkViewable(views: Record<string, number>, viewable: string[]): void {
  const other = Object.keys(views).find((name) => !viewable.includes(name));
  if (other === undefined) return;
  throw new InputError(`market.views.${other} cannot be set in this model. Give a view on ${listed(viewable, 'or')}.`);
}

/** The intercepts that move some variables' steady states to their views, and hold the others'. */
export function interceptsUnder(system: Autoregression, views: (number | undefined)[]): Vector {
  const present = steadyStateOf(system);
  const wanted = present.map((value, i) => views[i] ?? value);
  // Ignores rounding, so that a table given back under the same views does not change.
  const isMet = wanted.every((value, i) => Math.abs(value - present[i]) < 1e-11);
  return isMet ? system.intercepts : interceptsFor(system, wanted);
}
