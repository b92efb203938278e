import { join } from 'node:path';
import type { Ref } from '../../engine/graph.js';
import { canonicalJson } from '../../engine/hash.js';
import type { Chunk, Paths } from '../../finance/chunks.js';
import type { Schedule } from '../../finance/liabilities/schedule.js';
import type { Reading } from '../../formats/grid.js';
import { MONTHS_IN, stepsPerYear } from '../../schemas/calendar.js';
import { pathOf, readingOf } from '../../schemas/input.js';
import { recordOf, sum } from '../../schemas/records.js';
import type { Sample, ScenarioFile } from '../../schemas/scenarios.js';
import { assetTitled } from '../ingest/asset-names.js';
import type { ReturnSettings } from '../ingest/returns.js';
import type { Contents } from '../ingest/scenarios.js';
import { assetsNamedIn } from '../study/asset-names.js';
import { piecesOf } from '../study/disk-file.js';
import type { Case } from '../study/load.js';
import type { Scope } from './scope.js';
import { basisSettings, labelOf, type PlannedChunk, type StudyWith, type World, withClaims } from './world.js';

/** One task orders all their names. */
const MAX_SCENARIOS = 10_000_000;

/** Scenarios from outside, once they are read. */
interface Imported extends Omit<Contents, 'batches'> {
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

/** Each piece of a file is read by a task of its own, and each chunk is put together from the pieces that hold it. */
async function planFile(
  scope: Scope,
  study: StudyWith<'scenarios'>,
  given: ScenarioFile,
  reject: Case['reject'],
  part?: string,
): Promise<Imported> {
  const { train, test, years, chunk_size, step } = study.scenarios;
  const { step: own = step, ...source } = typeof given === 'string' ? { file: given, step } : given;
  const stride = MONTHS_IN[step] / MONTHS_IN[own];
  if (stride < 1) {
    const message = `the file has a return a ${own}, which cannot be split. Choose ${own} or longer.`;
    throw reject([{ path: ['scenarios', 'step'], message }]);
  }
  const [wide, { values, unit }] = ['assets' in source, source];
  const files: ScenarioSource[] =
    'assets' in source
      ? Object.entries(source.assets)
          .sort(([a], [b]) => (a < b ? -1 : 1))
          .map(([asset, one]) => ({ asset, path: pathOf(one), reading: { ...readingOf(one), values, unit } }))
      : [{ path: source.file, reading: readingOf(source) ?? {} }];
  const label = part ? `scenarios in ${part}` : 'scenario file';
  const pieces: Awaited<ReturnType<typeof planPieces>>[] = [];
  for (const file of files) pieces.push(await planPieces(scope, file, label, reject));

  const paths = files.map(({ path }) => path);
  const whole = scope.add(
    'ingest/scenarios',
    scope.at('ingest', label),
    {
      train,
      test,
      chunk_size,
      periods: years && years * stepsPerYear(step),
      stride,
      part: Boolean(part),
      wide,
      values,
    },
    { summaries: pieces.map((ofFile) => ofFile.map((piece) => piece('summary'))) },
    paths,
  );
  scope.publish('notes', whole('notes'));
  const { batches, assets: titles, ...contents } = await scope.read(whole('contents'));
  const named = [...Object.keys(files[0].reading.columns ?? {}), ...assetsNamedIn(study)];
  // A strategy's code may look an asset up by its title.
  const isCoded = study.strategies.some(({ type }) => type === 'module');
  const nameOf = (title: string) => (wide ? title : assetTitled(title, named, isCoded ? title : undefined));
  const outputs = new Map(titles.map((title) => [`return.${nameOf(title)}`, `return.${title}`]));
  const rows = pieces.flat().map((piece) => piece('rows'));
  const chunks = batches.flatMap((batch, i) => {
    const gathered = scope.add(
      'ingest/scenario-chunks',
      scope.at('ingest', `${label}, from ${labelOf(batch.chunks[0])}`),
      { chunks: batch.chunks, periods: contents.periods, stride, levels: !wide && values === 'cumulative' },
      { pieces: batch.pieces.map((piece) => rows[piece]), selection: whole(`selection.${i}`) },
      paths[0],
    );
    return batch.chunks.map((chunk) => ({
      chunk,
      paths: (variable: string) => gathered(`${chunk.sample}.${chunk.first}.${outputs.get(variable) ?? variable}`),
    }));
  });
  return { ...contents, assets: titles.map(nameOf).sort(), chunks };
}

interface ScenarioSource {
  path: string;
  reading: Reading & ReturnSettings;
  /** Of a wide file. */
  asset?: string;
}

async function planPieces(
  scope: Scope,
  { path, reading, asset }: ScenarioSource,
  label: string,
  reject: Case['reject'],
) {
  const pieces = (await piecesOf(scope.file(path))).map(({ ref, piece }, i) => {
    const place = scope.at('ingest', `${label}${asset ? ` of ${asset}` : ''}, piece ${i + 1}`);
    return scope.add('ingest/scenario-piece', place, { reading: { ...reading, piece }, asset }, { file: ref }, path);
  });
  // All start at once, and are awaited in turn, so that the fault reported is the first in the file.
  const counts = pieces.map((piece) => scope.read(piece('scenarios')));
  void Promise.allSettled(counts);
  let scenarios = 0;
  for (const count of counts) {
    scenarios += await count;
    if (scenarios <= MAX_SCENARIOS) continue;
    const message =
      `${path} is not grouped by scenario, or has more than the limit of ${MAX_SCENARIOS} scenarios. ` +
      'Sort its rows by scenario, or split it into a folder of files.';
    throw reject([{ path: ['scenarios', 'file'], message }]);
  }
  return pieces;
}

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
