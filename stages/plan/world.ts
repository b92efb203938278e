import type { Ref } from '../../engine/graph.js';
import { type Chunk, chunksOf, type Paths } from '../../finance/chunks.js';
import type { BasisSettings } from '../../finance/liabilities/basis.js';
import { indexedOn, type Schedule } from '../../finance/liabilities/schedule.js';
import type { MarketModel } from '../../finance/markets/index.js';
import type { Horizon } from '../../finance/strategies/strategy.js';
import { stepsPerYear } from '../../schemas/calendar.js';
import { factorNames, offerOf } from '../../schemas/factors.js';
import { pick, recordOf } from '../../schemas/records.js';
import { DEFAULT_TRAINING_SCENARIOS, type Sample } from '../../schemas/scenarios.js';
import type { Study } from '../../schemas/study.js';
import type { Scope } from './scope.js';

export interface PlannedChunk {
  chunk: Chunk;
  label: string;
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
  valuation?: { basis: BasisSettings; model: Ref<MarketModel>; schedule: Ref<Schedule> };
}

export type StudyWith<Section extends keyof Study> = Study & Required<Pick<Study, Section>>;

export const has = <Section extends keyof Study>(study: Study, ...sections: Section[]): study is StudyWith<Section> =>
  sections.every((section) => study[section] !== undefined);

const labelOf = ({ sample, first, scenarios }: Chunk) => `${sample} scenarios ${first + 1}-${first + scenarios}`;

export function simulatedWorld(
  scope: Scope,
  { market, scenarios, assets, liabilities }: StudyWith<'market' | 'scenarios'>,
  model: Ref<MarketModel>,
  schedule?: Ref<Schedule>,
): World {
  const { seed, step, years = 0, train = DEFAULT_TRAINING_SCENARIOS, test } = scenarios;
  const periodsPerYear = stepsPerYear(step);
  const periods = years * periodsPerYear;
  const counts = { train, test };
  const basis = liabilities && { indexation: liabilities.indexation, valuation: liabilities.valuation, periodsPerYear };
  const valuation = basis && schedule && { basis, model, schedule };

  const forClaims = basis
    ? [...indexedOn(basis.indexation), `${basis.valuation.rate ?? offerOf(market).discountRate}`]
    : [];
  // Only claims read the test sample's factors. Keeping every one that they are likely to want, whether or not this
  // case has claims, lets the cases share their paths.
  const inReturns = Object.values(assets).flatMap((asset) =>
    'index' in asset ? asset.index : 'rate' in asset ? asset.rate : [],
  );
  const kept = {
    train: factorNames(market),
    test: factorNames(market).filter((name) => forClaims.includes(name) || !inReturns.includes(name)),
  };

  function planChunk(chunk: Chunk): PlannedChunk {
    const label = labelOf(chunk);
    const settings = { chunk, scenarios: { seed, years, step }, assets, factors: kept[chunk.sample] };
    const paths = scope.add('simulate/paths', scope.at('simulate', `market, ${label}`), settings, { model });
    const factors = recordOf(settings.factors, (name) => paths(`factor.${name}`));
    const returns = recordOf(Object.keys(assets).sort(), (name) => paths(`return.${name}`));
    if (!valuation) return { chunk, label, factors, returns };
    const claims = scope.add(
      'simulate/claims',
      scope.at('simulate', `claims, ${label}`),
      { chunk, periods, liabilities: valuation.basis },
      { factors: pick(factors, forClaims), schedule: valuation.schedule, model },
    );
    return { chunk, label, factors, returns, claim: claims('claim'), liability: claims('liability') };
  }

  return {
    assets: Object.keys(assets).sort(),
    indices: factorNames(market, 'index'),
    horizon: { periods, periodsPerYear },
    counts,
    valuation,
    chunks: lazily(counts, scenarios.chunk_size, planChunk),
  };
}

export async function importedWorld(scope: Scope, { scenarios }: StudyWith<'scenarios'>, path: string): Promise<World> {
  const { train, test, years, chunk_size } = scenarios;
  const periodsPerYear = stepsPerYear(scenarios.step);
  const settings = { train, test, chunk_size, periods: years && years * periodsPerYear };
  const file = scope.add(
    'ingest/scenarios',
    scope.at('ingest', 'scenario file'),
    settings,
    { file: scope.file(path) },
    path,
  );
  const { assets, periods, counts, hasClaims, hasLiabilities } = await scope.read(file('contents'));

  function planChunk(chunk: Chunk): PlannedChunk {
    const paths = (variable: string) => file(`paths.${chunk.sample}.${chunk.first}.${variable}`);
    return {
      chunk,
      label: labelOf(chunk),
      factors: {},
      returns: recordOf(assets, (asset) => paths(`return.${asset}`)),
      claim: hasClaims ? paths('claim') : undefined,
      liability: hasLiabilities ? paths('liability') : undefined,
    };
  }
  return {
    assets,
    indices: [],
    horizon: { periods, periodsPerYear },
    counts,
    chunks: lazily(counts, chunk_size, planChunk),
  };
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
