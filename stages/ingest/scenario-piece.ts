import type { Reading } from '../../formats/grid.js';
import { readLong } from './long-scenarios.js';
import type { ReturnSettings } from './returns.js';
import { readWide } from './wide-scenarios.js';

interface Settings {
  reading: Reading & ReturnSettings;
  /** Of a wide file. */
  asset?: string;
}

/** Turns a piece of a scenario file into numbers. The planner reads only `scenarios`, which is their count. */
export default async function ingestScenarioPiece(
  { reading, asset }: Settings,
  { file }: { file: Uint8Array },
  path: string,
) {
  const { rows, summary } = await (asset === undefined
    ? readLong(file, path, reading)
    : readWide(file, path, reading, asset));
  return { rows, summary, scenarios: summary.scenarios };
}
