import type { Ref } from '../../engine/graph.js';
import { type Chunk, chunksOf, type Paths } from '../../finance/chunks.js';
import type { Schedule } from '../../finance/liabilities/schedule.js';
import type { MarketModel } from '../../finance/markets/index.js';
import type { Horizon } from '../../finance/strategies/strategy.js';
import type { Tree } from '../../finance/trees/tree.js';
import { stepsPerYear } from '../../schemas/calendar.js';
import { factorNames } from '../../schemas/factors.js';
import { assetsOfType, marketAssets } from '../../schemas/holdings.js';
import { pick, recordOf } from '../../schemas/records.js';
import { DEFAULT_TRAINING_SCENARIOS, type Sample } from '../../schemas/scenarios.js';
import type { Study } from '../../schemas/study.js';
import { type BasisSettings, factorsBehind, indexationOf } from '../../schemas/valuation.js';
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

export function simulatedWorld(
  scope: Scope,
  study: StudyWith<'market' | 'scenarios'>,
  model: Ref<MarketModel>,
  schedule?: Ref<Schedule>,
): World {
  const { market, scenarios } = study;
  const { seed, step, years = 0, train = DEFAULT_TRAINING_SCENARIOS, test } = scenarios;
  const horizon = { periods: years * stepsPerYear(step), periodsPerYear: stepsPerYear(step) };
  const counts = { train, test };
  const basis = basisSettings(study);
  const valuation = basis && schedule && { basis, model, schedule };
  const [assets, matching] = [marketAssets(study.assets), assetsOfType(study.assets, 'matching')];

  const forClaims = basis ? factorsBehind(basis, market) : [];
  // Only claims read the test sample's factors. Keeping every one that they are likely to want, whether or not this
  // case has claims, lets the cases share their paths.
  const inReturns = Object.values(assets).flatMap((asset) =>
    'index' in asset ? asset.index : 'rate' in asset ? `${asset.rate}` : [],
  );
  const kept = {
    train: factorNames(market),
    test: factorNames(market).filter((name) => forClaims.includes(name) || !inReturns.includes(name)),
  };

  function planChunk(chunk: Chunk): PlannedChunk {
    const label = labelOf(chunk);
    const settings = { chunk, scenarios: { seed, years, step }, assets, factors: kept[chunk.sample] };
    const transient = chunk.sample === 'test' && !scenarios.keep_test_paths;
    const stored = storage({ chunk, transient }, horizon, settings.factors.length + Object.keys(assets).length);
    const place = { ...scope.at('simulate', `market, ${label}`), ...stored };
    const paths = scope.add('simulate/paths', place, settings, { model });
    const factors = recordOf(settings.factors, (name) => paths(`factor.${name}`));
    const planned = {
      chunk,
      label,
      transient,
      factors,
      returns: recordOf(Object.keys(assets), (name) => paths(`return.${name}`)),
    };
    return valuation ? withClaims(scope, planned, valuation, horizon, forClaims, matching) : planned;
  }

  return {
    assets: Object.keys(study.assets).sort(),
    indices: factorNames(market, 'index'),
    horizon,
    counts,
    valuation,
    model,
    chunks: lazily(counts, scenarios.chunk_size, planChunk),
  };
}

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

function lazily(counts: World['counts'], size: number, plan: (chunk: Chunk) => PlannedChunk): World['chunks'] {
  const planned: Record<Sample, PlannedChunk[]> = { train: [], test: [] };
  return function* (sample) {
    for (const [i, chunk] of chunksOf(sample, counts[sample], size).entries()) {
      planned[sample][i] ??= plan(chunk);
      yield planned[sample][i];
    }
  };
}
