import type { Ref } from '../../engine/graph.js';
import type { Chunk, Paths } from '../../finance/chunks.js';
import type { Schedule } from '../../finance/liabilities/schedule.js';
import type { MarketModel } from '../../finance/markets/index.js';
import type { Horizon } from '../../finance/strategies/strategy.js';
import type { Tree } from '../../finance/trees/tree.js';
import { stepsPerYear } from '../../schemas/calendar.js';
import { pick, recordOf } from '../../schemas/records.js';
import type { Sample } from '../../schemas/scenarios.js';
import type { Study } from '../../schemas/study.js';
import { type BasisSettings, indexationOf } from '../../schemas/valuation.js';
import type { Scope } from './scope.js';

export interface PlannedChunk {
  chunk: Chunk;
  label: string;
  /** Whether its paths are removed from the cache once they have been used. */
  transient?: boolean;
  factors: Record<string, Ref<Paths>>;
  returns: Record<string, Ref<Paths>>;
  claim?: Ref<Paths>;
  liability?: Ref<Paths>;
}

/** The futures that a fund may meet, simulated or from a file. */
export interface World {
  assets: string[];
  /** The factors whose paths are logs. */
  indices: string[];
  horizon: Horizon;
  counts: Record<Sample, number>;
  /** Adds each chunk's tasks as it is reached, so that a chunk's work stays together in the plan. */
  chunks(sample: Sample): Iterable<PlannedChunk>;
  /** What values the liabilities at time 0. */
  valuation?: { basis: BasisSettings; model?: Ref<MarketModel>; schedule: Ref<Schedule> };
  model?: Ref<MarketModel>;
  /** From a file: a tree, and the liability value at its root. */
  tree?: Ref<Tree>;
  liability?: Ref<number>;
  /** In a stress, the model as it was fitted. */
  unstressed?: Ref<MarketModel>;
}

/** What needs whole paths at once, as fans and the necessary capital do, takes at most this many. */
export const PATHS_IN_DETAIL = 20_000;

export const samplesOf = ({ counts }: World): Sample[] =>
  (['train', 'test'] as const).filter((sample) => counts[sample] > 0);

export const firstChunks = (world: World, sample: Sample, scenarios = PATHS_IN_DETAIL): PlannedChunk[] =>
  [...world.chunks(sample)].filter(({ chunk }) => chunk.first < scenarios);

export type StudyWith<Section extends keyof Study> = Study & Required<Pick<Study, Section>>;

export const has = <Section extends keyof Study>(study: Study, ...sections: Section[]): study is StudyWith<Section> =>
  sections.every((section) => study[section] !== undefined);

export const labelOf = ({ sample, first, scenarios }: Chunk) => `${sample} scenarios ${first + 1}-${first + scenarios}`;

export const basisSettings = ({ liabilities, scenarios }: StudyWith<'scenarios'>): BasisSettings | undefined =>
  liabilities && {
    indexation: indexationOf(liabilities),
    valuation: liabilities.valuation,
    periodsPerYear: stepsPerYear(scenarios.step),
    paymentsPerYear: stepsPerYear(liabilities.paid ?? scenarios.step),
  };

export function withClaims(
  scope: Scope,
  planned: PlannedChunk,
  { basis, model, schedule }: NonNullable<World['valuation']>,
  horizon: Horizon,
  factors: string[] = [],
  matching: string[] = [],
): PlannedChunk {
  // A matching portfolio adds a third variable, and doubles the precision of all three.
  const stored = storage(planned, horizon, matching.length > 0 ? 6 : 2);
  const claims = scope.add(
    'simulate/claims',
    { ...scope.at('simulate', `claims, ${planned.label}`), ...stored },
    { chunk: planned.chunk, periods: horizon.periods, matching: matching.length > 0, liabilities: basis },
    { factors: pick(planned.factors, factors), schedule, model },
  );
  const returns = { ...planned.returns, ...recordOf(matching, () => claims('matching') as Ref<Paths>) };
  return { ...planned, returns, claim: claims('claim'), liability: claims('liability') };
}

/** What some variables of a chunk take in the cache. Of transient paths, only those that the report reads pile up. */
export function storage(
  { chunk, transient }: Pick<PlannedChunk, 'chunk' | 'transient'>,
  { periods }: Horizon,
  variables: number,
) {
  const passing = transient && chunk.first >= PATHS_IN_DETAIL;
  return { transient, bytes: passing ? 0 : 4 * variables * (periods + 1) * chunk.scenarios };
}
