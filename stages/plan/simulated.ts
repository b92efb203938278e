import type { Ref } from '../../engine/graph.js';
import { type Chunk, chunksOf } from '../../finance/chunks.js';
import type { Schedule } from '../../finance/liabilities/schedule.js';
import type { MarketModel } from '../../finance/markets/index.js';
import { stepsPerYear } from '../../schemas/calendar.js';
import { factorNames } from '../../schemas/factors.js';
import { assetsOfType, marketAssets } from '../../schemas/holdings.js';
import { recordOf } from '../../schemas/records.js';
import { DEFAULT_TRAINING_SCENARIOS, type Sample } from '../../schemas/scenarios.js';
import { factorsBehind } from '../../schemas/valuation.js';
import type { Scope } from './scope.js';
import { basisSettings, labelOf, type PlannedChunk, type StudyWith, storage, type World, withClaims } from './world.js';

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

function lazily(counts: World['counts'], size: number, plan: (chunk: Chunk) => PlannedChunk): World['chunks'] {
  const planned: Record<Sample, PlannedChunk[]> = { train: [], test: [] };
  return function* (sample) {
    for (const [i, chunk] of chunksOf(sample, counts[sample], size).entries()) {
      planned[sample][i] ??= plan(chunk);
      yield planned[sample][i];
    }
  };
}
