import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FOLDERS } from '../../engine/cache.js';
import { ifPresent } from '../../engine/folder-store.js';
import { auditCache, removeFiles } from '../../engine/upkeep.js';
import { InputError } from '../../errors.js';
import { PACKAGE } from '../build-info.js';
import { hashesIn, MANIFEST, type Manifest, readManifest, SAVED_STUDY } from '../results/manifest.js';
import { resultsUnder } from '../results/open.js';
import { DEFAULT_CACHE, isBucket } from '../stores.js';
import { DiskFile } from '../study/disk-file.js';
import { type WorkOptions, withCache } from '../workspace.js';
import { runStudy } from './run.js';

export interface Verdict {
  path: string;
  kind: 'result' | 'cache';
  /** Files checked against their hashes. */
  checked: number;
  recomputed: boolean;
  faults: string[];
  /** Whether the faulty files have been removed, which only a cache allows. */
  repaired?: boolean;
}

export interface VerifyOptions extends WorkOptions {
  recompute?: boolean;
  repair?: boolean;
}

/** Checks a cache, or every result in a folder. */
export async function verify(path = DEFAULT_CACHE, options: VerifyOptions = {}): Promise<Verdict[]> {
  if (isBucket(path)) {
    if (options.recompute)
      throw new InputError('A bucket holds no results. Give the folder that `keelson run` printed.');
    return [await verifyCache(path, options)];
  }
  const isCache = Object.values(FOLDERS).some((folder) => existsSync(join(path, folder)));
  const results = resultsUnder(path);
  if (results.length === 0 && (!isCache || options.recompute)) {
    const wanted = options.recompute ? 'no results' : 'neither results nor a cache';
    throw new InputError(`${path} holds ${wanted}. Give the folder that \`keelson run\` printed.`);
  }
  const verdicts: Verdict[] = [];
  if (isCache) verdicts.push(await verifyCache(path, options));
  for (const folder of results) verdicts.push(await verifyResult(folder, options));
  return verdicts;
}

function verifyCache(path: string, { repair = false }: VerifyOptions): Promise<Verdict> {
  return withCache({ cache: path }, async (cache) => {
    const { checked, faults, unsound } = await auditCache(cache);
    if (checked === 0 && isBucket(path)) throw new InputError(`${path} holds no cache. Give the --cache of a run.`);
    if (repair) await removeFiles(cache, unsound);
    return { path, kind: 'cache', checked, recomputed: false, faults, repaired: repair && faults.length > 0 };
  });
}

async function verifyResult(path: string, options: VerifyOptions): Promise<Verdict> {
  const verdict: Verdict = { path, kind: 'result', checked: 1, recomputed: false, faults: [] };
  try {
    const { manifest, intact } = readManifest(path);
    if (!intact) return { ...verdict, faults: [`${MANIFEST} has changed`] };
    verdict.checked += hashesIn(manifest).length;
    verdict.faults = faultsIn(path, manifest);
    if (!options.recompute || verdict.faults.length > 0) return verdict;
    return { ...verdict, recomputed: true, faults: await recompute(path, manifest, options) };
  } catch (error) {
    if (error instanceof InputError) return { ...verdict, faults: [error.message] };
    throw error;
  }
}

function faultsIn(folder: string, manifest: Manifest): string[] {
  const hashes = new Map(hashesIn(manifest));
  const tables = (ifPresent(() => readdirSync(join(folder, 'tables'))) ?? []).map((name) => `tables/${name}`);
  return [
    ...[...hashes].flatMap(([path, hash]) => {
      const file = ifPresent(() => new DiskFile(join(folder, path)));
      return file?.sha256 === hash ? [] : `${path} ${file ? 'has changed' : 'is missing'}`;
    }),
    ...tables
      .filter((path) => /\.(csv|parquet)$/.test(path) && !hashes.has(path))
      .map((path) => `${path} is not in the manifest: move it out of tables/`),
  ];
}

/** Runs the saved inputs on an empty cache, so that nothing is taken on trust. */
async function recompute(folder: string, manifest: Manifest, options: WorkOptions): Promise<string[]> {
  const scratch = mkdtempSync(join(tmpdir(), 'keelson-verify-'));
  try {
    const { tables } = (
      await runStudy(join(folder, SAVED_STUDY), {
        ...options,
        cases: Object.keys(manifest.settings),
        until: manifest.until,
        queue: undefined,
        cache: join(scratch, 'cache'),
        out: join(scratch, 'results'),
      })
    ).manifest;
    const { keelson } = manifest.versions;
    const versions = keelson === PACKAGE.version ? '' : ` (published by ${keelson}, recomputed by ${PACKAGE.version})`;
    return Object.entries(manifest.tables)
      .filter(([name, { csv }]) => tables[name]?.csv !== csv)
      .map(([name]) => `table ${name} comes out differently${versions}`);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
