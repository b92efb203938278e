import { join } from 'node:path';
import type { Ref } from '../../engine/graph.js';
import { canonicalJson } from '../../engine/hash.js';
import { type Chunk, chunksOf, type Paths } from '../../finance/chunks.js';
import type { Schedule } from '../../finance/liabilities/schedule.js';
import { MONTHS_IN, stepsPerYear } from '../../schemas/calendar.js';
import { pathOf, readingOf } from '../../schemas/input.js';
import { mapValues, recordOf, sum } from '../../schemas/records.js';
import type { Sample, ScenarioFile } from '../../schemas/scenarios.js';
import type { Contents } from '../ingest/scenarios.js';
import type { Case } from '../study/load.js';
import type { Scope } from './scope.js';
import { basisSettings, labelOf, type PlannedChunk, type StudyWith, type World, withClaims } from './world.js';

/** Scenarios from outside, once they are read. */
interface Imported extends Omit<Contents, 'counts'> {
  chunks: { chunk: Chunk; paths(variable: string): Ref<Paths> }[];
}

export async function importedWorld(
  scope: Scope,
  study: StudyWith<'scenarios'>,
  given: ScenarioFile,
  schedule: Ref<Schedule> | undefined,
  reject: Case['reject'],
): Promise<World> {
  const parts = typeof given === 'string' && scope.partsOf(given);
  const { assets, periods, hasClaims, hasLiabilities, chunks } = await (parts
    ? planFolder(scope, study, given, parts, reject)
    : planFile(scope, study, given, reject));
  const horizon = { periods, periodsPerYear: stepsPerYear(study.scenarios.step) };
  const basis = basisSettings(study);
  const valuation = basis && schedule && { basis, schedule };
  if (valuation && (hasClaims || hasLiabilities)) {
    const message = 'scenarios.file has claims or liability values of its own. Remove its columns, or this section.';
    throw reject([{ path: ['liabilities'], message }]);
  }

  function planChunk({ chunk, paths }: Imported['chunks'][number]): PlannedChunk {
    const planned = {
      chunk,
      label: labelOf(chunk),
      factors: {},
      returns: recordOf(assets, (asset) => paths(`return.${asset}`)),
      claim: hasClaims ? paths('claim') : undefined,
      liability: hasLiabilities ? paths('liability') : undefined,
    };
    return valuation ? withClaims(scope, planned, valuation, horizon) : planned;
  }
  const of = (sample: Sample) => chunks.filter(({ chunk }) => chunk.sample === sample);
  const count = (sample: Sample) => sum(of(sample).map(({ chunk }) => chunk.scenarios));
  const counts = { train: count('train'), test: count('test') };
  return { assets, indices: [], horizon, counts, valuation, chunks: (sample) => of(sample).map(planChunk) };
}

async function planFile(
  scope: Scope,
  { scenarios }: StudyWith<'scenarios'>,
  given: ScenarioFile,
  reject: Case['reject'],
  part?: string,
): Promise<Imported> {
  const { train, test, years, chunk_size, step } = scenarios;
  const { step: own = step, ...source } = typeof given === 'string' ? { file: given, step } : given;
  const stride = MONTHS_IN[step] / MONTHS_IN[own];
  if (stride < 1) {
    const message = `the file has a return a ${own}, which cannot be split. Choose ${own} or longer.`;
    throw reject([{ path: ['scenarios', 'step'], message }]);
  }
  const paths = 'assets' in source ? mapValues(source.assets, pathOf) : { file: source.file };
  const layout =
    'assets' in source
      ? {
          reading: { values: source.values, unit: source.unit },
          assets: mapValues(source.assets, (one) => readingOf(one) ?? {}),
        }
      : { reading: readingOf(source) };
  const file = scope.add(
    'ingest/scenarios',
    scope.at('ingest', part ? `scenarios in ${part}` : 'scenario file'),
    {
      train,
      test,
      chunk_size,
      periods: years && years * stepsPerYear(step),
      stride,
      part: part !== undefined,
      ...layout,
    },
    { files: mapValues(paths, (path) => scope.file(path)) },
    paths,
  );
  scope.publish('notes', file('notes'));
  const { counts, ...contents } = await scope.read(file('contents'));
  const chunks = [...chunksOf('train', counts.train, chunk_size), ...chunksOf('test', counts.test, chunk_size)];
  const pathsIn = (chunk: Chunk) => (variable: string) => file(`paths.${chunk.sample}.${chunk.first}.${variable}`);
  return { ...contents, chunks: chunks.map((chunk) => ({ chunk, paths: pathsIn(chunk) })) };
}

/** Each of a folder's files is read by a task of its own, so no worker ever holds more than one. */
async function planFolder(
  scope: Scope,
  study: StudyWith<'scenarios'>,
  folder: string,
  parts: string[],
  reject: Case['reject'],
): Promise<Imported> {
  const refuse = (key: string, message: string) => reject([{ path: ['scenarios', key], message }]);
  const split = (['train', 'test'] as const).find((sample) => study.scenarios[sample]);
  if (split) throw refuse(split, `the folders in ${folder} already give the samples. Remove this key.`);
  const files = await Promise.all(parts.map((part) => planFile(scope, study, join(folder, part), reject, part)));
  const shapes = files.map(({ chunks: _, ...shape }) => canonicalJson(shape));
  const odd = shapes.findIndex((shape) => shape !== shapes[0]);
  if (odd >= 0)
    throw refuse('file', `${parts[odd]} has other columns or periods than ${parts[0]}. Give them all the same.`);

  const seen = { train: 0, test: 0 };
  const chunks = files.flatMap((file, i) =>
    file.chunks.map(({ chunk: { scenarios }, paths }) => {
      const sample: Sample = parts[i].startsWith('sample=test') ? 'test' : 'train';
      seen[sample] += scenarios;
      return { chunk: { sample, first: seen[sample] - scenarios, scenarios }, paths };
    }),
  );
  return { ...files[0], chunks };
}
