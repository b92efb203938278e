import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ifPresent } from '../../engine/folder-store.js';
import { sha256 } from '../../engine/hash.js';
import { InputError } from '../../errors.js';
import type { Study } from '../../schemas/study.js';
import { readManifest } from './manifest.js';

export interface PreviousResult {
  as_of: string;
  study: Study;
  /** Parquet files, by their tables' names. */
  tables: Record<string, Uint8Array>;
}

/** The latest result filed before `month` that is sound, ran to the end and has the case. */
export function previousResult(
  out: string,
  study: string,
  month: string,
  caseName: string,
  wanted: string[],
): PreviousResult | undefined {
  const months = (ifPresent(() => readdirSync(join(out, study), { withFileTypes: true })) ?? []).flatMap((entry) =>
    entry.isFile() ? [] : entry.name,
  );
  for (const earlier of months
    .filter((name) => /^\d{4}-\d\d$/.test(name) && name < month)
    .sort()
    .reverse()) {
    try {
      const found = open(join(out, study, earlier), caseName, wanted);
      if (found) return found;
    } catch (error) {
      // A damaged quarter must not stop the next one.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

function open(folder: string, caseName: string, wanted: string[]): PreviousResult | undefined {
  const { manifest, intact } = readManifest(folder);
  const { as_of, until, settings } = manifest;
  if (!intact || !as_of || until !== 'report' || !Object.hasOwn(settings, caseName)) return undefined;
  const tables: PreviousResult['tables'] = {};
  for (const name of wanted.filter((table) => table in manifest.tables)) {
    const bytes = ifPresent(() => readFileSync(join(folder, 'tables', `${name}.parquet`)));
    if (!bytes || sha256(bytes) !== manifest.tables[name].parquet) return undefined;
    tables[name] = bytes;
  }
  return { as_of, study: settings[caseName], tables };
}
