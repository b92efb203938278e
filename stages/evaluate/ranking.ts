import { OPTIMAL } from '../../schemas/grid.js';
import type { RowOf } from '../../schemas/tables.js';

type Risk = readonly RowOf<'risk'>[];

export type JudgedOn = 'train' | 'test' | 'tree';

/** What an optimiser was asked for, and so what makes one strategy better than another. */
export interface Goal {
  /** The measure that is minimised, or `targets`, which is maximised. */
  objective?: string;
  /** The mean surplus that a mix on the surplus frontier must reach. */
  leastMean?: number;
}

/** The sample that best shows a result's risk. */
export const judgedOn = (risk: Risk): JudgedOn =>
  (['tree', 'test'] as const).find((sample) => risk.some((row) => row.sample === sample)) ?? 'train';

/** Turns an objective into a loss. */
export const signOf = ({ objective }: Goal): number => (objective === 'targets' ? -1 : 1);

/** The single strategies from the best to the worst, on the scenarios that an optimiser sees. */
export function rankingOf(risk: Risk, goal: Goal): string[] {
  const ranked = seenIn(risk, 'objective').sort((a, b) => signOf(goal) * (a.value - b.value));
  const names = ranked.map(({ strategy }) => strategy);
  const short = shortOfMean(risk, goal);
  return [...names.filter((name) => !short.has(name)), ...names.filter((name) => short.has(name))];
}

/** The optimum's rival. There is none where no strategy reaches the mean that the optimum had to. */
export function bestSingle(risk: Risk, goal: Goal): string | undefined {
  const [best] = rankingOf(risk, goal);
  return shortOfMean(risk, goal).has(best) ? undefined : best;
}

function seenIn(risk: Risk, measure: string): RowOf<'risk'>[] {
  const sample = judgedOn(risk) === 'tree' ? 'tree' : 'train';
  return risk.filter((row) => row.sample === sample && row.measure === measure && row.strategy !== OPTIMAL);
}

const shortOfMean = (risk: Risk, { leastMean = Number.NEGATIVE_INFINITY }: Goal): Set<string> =>
  new Set(seenIn(risk, 'mean').flatMap(({ strategy, value }) => (value < leastMean ? strategy : [])));
