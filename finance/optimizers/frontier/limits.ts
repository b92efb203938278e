import { InputError, listed, suggest } from '../../../errors.js';
import { clamp, type Interval } from '../../../numerics/interval.js';
import type { Vector } from '../../../numerics/matrix.js';
import { sum } from '../../../schemas/records.js';
import { exactPercent } from '../../wording.js';

/** Each asset's least and greatest weight. The weights of a mix also sum to 1. */
export type Limits = readonly Interval[];

/** Bounds such as 10%, 20% and 70% do not sum to exactly 1. */
const ROUNDING = 1e-12;

const total = (limits: Limits, end: keyof Interval) => sum(limits.map((range) => range[end]));

export const admitsAMix = (limits: Limits): boolean =>
  total(limits, 'lower') <= 1 + ROUNDING && total(limits, 'upper') >= 1 - ROUNDING;

/** The study's bounds, if some mix meets them. */
export function limitsOf(assets: readonly string[], bounds: Record<string, [number, number]>): Limits {
  const unknown = Object.keys(bounds).find((name) => !assets.includes(name));
  if (unknown) throw new InputError(`optimize.bounds: there is no asset "${unknown}". ${suggest(unknown, assets)}`);
  const limits = assets.map((name) => ({ lower: bounds[name]?.[0] ?? 0, upper: bounds[name]?.[1] ?? 1 }));
  if (admitsAMix(limits)) return limits;

  const [end, move] = total(limits, 'lower') > 1 ? (['lower', 'lower'] as const) : (['upper', 'raise'] as const);
  const ends = limits.map((range) => range[end]);
  const largest = ends.indexOf(Math.max(...ends));
  const terms = listed(assets.map((name, i) => `${name} ${exactPercent(ends[i])}`));
  throw new InputError(
    `optimize.bounds is infeasible: the ${end} bounds (${terms}) sum to ${exactPercent(sum(ends))}, and a mix sums to 100%. ` +
      `Loosen them: for example, ${move} optimize.bounds.${assets[largest]} to ${exactPercent(ends[largest] + 1 - sum(ends))}.`,
  );
}

/** The mix that puts each weight equally far through its range. */
export function centreOf(limits: Limits): number[] {
  const room = total(limits, 'upper') - total(limits, 'lower');
  const share = room > 0 ? (1 - total(limits, 'lower')) / room : 0;
  const [least, most] = [limits.map(({ lower }) => lower), limits.map(({ upper }) => upper)];
  return between(least, most, share);
}

/** The mix with the greatest sum of weight times score. */
export function cornerOf(limits: Limits, scores: Vector): number[] {
  const weights = limits.map(({ lower }) => lower);
  let spare = 1 - sum(weights);
  for (const asset of [...limits.keys()].sort((a, b) => scores[b] - scores[a])) {
    if (spare <= ROUNDING) break;
    const { lower, upper } = limits[asset];
    weights[asset] = Math.min(upper, lower + spare);
    spare -= weights[asset] - lower;
  }
  return weights;
}

/** A share of the way from one mix to another. Rounding never takes a weight beyond either. */
export function between(from: Vector, to: Vector, share: number): number[] {
  if (share >= 1) return [...to];
  return from.map((start, i) => {
    const weight = start + share * (to[i] - start);
    return clamp(weight, { lower: Math.min(start, to[i]), upper: Math.max(start, to[i]) });
  });
}
