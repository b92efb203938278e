import { join } from 'node:path';
import { canonicalJson, isRecord, sha256 } from '../../engine/hash.js';
import { InputError } from '../../errors.js';
import type { Stage } from '../../schemas/stages.js';
import type { Study } from '../../schemas/study.js';
import { readInput } from '../study/read-input.js';

export const MANIFEST = 'manifest.json';
export const SAVED_STUDY = 'inputs/study.yaml';
export const RESULTS_FORMAT = 1;

/** What a result was made from. It holds no time and no machine's path, so a rerun writes the same bytes. */
export interface Manifest {
  format: number;
  study: string;
  as_of: string | null;
  until: Stage;
  /** By case, with defaults filled in, and files named as in `inputs/`. */
  settings: Record<string, Study>;
  versions: { keelson: string; node: string; packages: Record<string, string>; tasks: Record<string, string> };
  /** SHA-256 by path. */
  inputs: Record<string, string>;
  /** SHA-256 by path, for what is neither an input nor a table. */
  attachments: Record<string, string>;
  tables: Record<string, { rows: number; parquet: string; csv: string }>;
}

/** The manifest covers every other file, and `sha256` covers the manifest. */
export const formatManifest = (manifest: Manifest): string =>
  `${canonicalJson({ ...manifest, sha256: sha256(canonicalJson(manifest)) }, 2)}\n`;

export function readManifest(folder: string): { manifest: Manifest; intact: boolean } {
  const path = join(folder, MANIFEST);
  const text = readInput(path).toString();
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    // Reported below, with every other shape that is no manifest.
  }
  if (isRecord(parsed) && Number(parsed.format) > RESULTS_FORMAT) {
    throw new InputError(
      `${path} was written by a later Keelson (results format ${parsed.format}). Upgrade to read it.`,
    );
  }
  if (!isRecord(parsed) || ![parsed.settings, parsed.versions, parsed.inputs, parsed.tables].every(isRecord)) {
    throw new InputError(`${path} is damaged, or is not Keelson's. Run the study again to replace it.`);
  }
  const { sha256: stated, ...manifest } = parsed;
  return { manifest: manifest as unknown as Manifest, intact: stated === sha256(canonicalJson(manifest)) };
}

/** Every file's SHA-256, by its path in the result. */
export const hashesIn = ({ inputs, attachments, tables }: Manifest): [path: string, hash: string][] => [
  ...Object.entries({ ...inputs, ...attachments }),
  ...Object.entries(tables).flatMap(([name, table]) =>
    (['parquet', 'csv'] as const).map((type): [string, string] => [`tables/${name}.${type}`, table[type]]),
  ),
];
