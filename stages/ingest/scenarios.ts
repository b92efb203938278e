import { InputError } from '../../errors.js';
import { chunksOf, type Paths, pathsOf } from '../../finance/chunks.js';
import type { Reading } from '../../formats/grid.js';
import type { RowOf } from '../../schemas/tables.js';
import { readLong } from './long-scenarios.js';
import { notesOn } from './notes.js';
import type { ReturnSettings } from './returns.js';
import { readWide } from './wide-scenarios.js';

const MAX_PERIODS = 2400;

interface Settings {
  train?: number;
  test: number;
  periods?: number;
  chunk_size: number;
  /** Whether the file is one of a folder's, and so need not be a sample by itself. */
  part?: boolean;
  /** How many of the file's periods make one of the study's. */
  stride?: number;
  reading?: Reading & ReturnSettings;
  /** How each asset's own file is read. */
  assets?: Record<string, Reading>;
}

export interface Contents {
  assets: string[];
  periods: number;
  counts: { train: number; test: number };
  hasClaims: boolean;
  hasLiabilities: boolean;
}

/** Paths are named `paths.<sample>.<first scenario>.<variable>`. */
type Outputs = { contents: Contents; notes: RowOf<'notes'>[] } & Record<`paths.${string}`, Paths>;

/** `files` and `paths` are by asset, or hold the one `file` that has them all. */
export default async function ingestScenarios(
  settings: Settings,
  { files }: { files: Record<string, Uint8Array> },
  paths: Record<string, string>,
): Promise<Outputs> {
  const { stride = 1, reading = {}, assets } = settings;
  const [path] = Object.values(paths);
  const file = await (assets ? readWide(files, paths, assets, reading) : readLong(files.file, path, reading));
  const { claim, liability, warnings } = file;
  const available = Math.floor(file.periods / stride);
  const { periods = Math.max(1, available), test, train = file.scenarios - test } = settings;
  if (periods > available) {
    throw new InputError(`${path} has ${available} periods, and the study asks for ${periods}. Lower scenarios.years.`);
  }
  if (periods > MAX_PERIODS)
    throw new InputError(`${path} has ${periods} periods, and the limit is ${MAX_PERIODS}. Set scenarios.years.`);
  if (train < (settings.part ? 1 : 2) || train + test > file.scenarios) {
    throw new InputError(
      `${path} has ${file.scenarios} scenarios, too few for ${Math.max(train, 2)} to train on and ${test} to test on. ` +
        'Lower scenarios.train or scenarios.test.',
    );
  }
  if (stride > 1 && claim)
    throw new InputError(`${path} has claims, which cannot move to a longer step. Set scenarios.step to the file's.`);
  if (!settings.periods && file.periods % stride > 0)
    warnings.push(`its last ${file.periods % stride} periods make no whole step, and are left out.`);

  const outputs: Outputs = {
    contents: {
      assets: [...file.returns.keys()],
      periods,
      counts: { train, test },
      hasClaims: claim !== undefined,
      hasLiabilities: liability !== undefined,
    },
    notes: notesOn('scenarios.file', warnings),
  };
  for (const chunk of [
    ...chunksOf('train', train, settings.chunk_size),
    ...chunksOf('test', test, settings.chunk_size),
  ]) {
    const offset = chunk.first + (chunk.sample === 'test' ? train : 0);
    /** `valueAt` is given the position of the step's first period. */
    const put = (variable: string, times: number, valueAt: (position: number, time: number) => number) => {
      outputs[`paths.${chunk.sample}.${chunk.first}.${variable}`] = pathsOf(chunk.scenarios, times, (i, time) =>
        valueAt((offset + i) * file.periods + time * stride, time),
      );
    };
    for (const [asset, gross] of file.returns) {
      put(`return.${asset}`, periods, (position) => {
        let growth = gross[position];
        for (let i = 1; i < stride; i++) growth *= gross[position + i];
        return growth;
      });
    }
    if (claim) put('claim', periods, (position) => claim[position]);
    // The file starts at the end of period 1, so it has no liability value for time 0.
    if (liability) put('liability', periods + 1, (position, time) => time && liability[position - 1]);
  }
  return outputs;
}
