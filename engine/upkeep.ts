import pLimit from 'p-limit';
import { matches } from './artifact.js';
import { artifactPath, type Cache, FOLDERS, unseal } from './cache.js';
import type { StoredFile } from './store.js';

const nameOf = ({ path }: StoredFile) => path.slice(path.lastIndexOf('/') + 1);
const isTemporary = ({ path }: StoredFile) => path.endsWith('.tmp');

/** A file that no record names may belong to a task that is running now, unless it is older than this. */
const GRACE_MS = 60 * 60 * 1000;

/** Enough to hide a distant store's delay. Artifacts are large, so fewer of those are held. */
const AT_ONCE = { records: 32, artifacts: 4 };

async function readRecords(cache: Cache) {
  return pLimit(AT_ONCE.records).map(await cache.store.list(FOLDERS.records), async (file) => {
    const record = isTemporary(file) ? undefined : await cache.readRecord(nameOf(file).replace('.json', ''));
    const outputs = Object.values(record && 'outputs' in record ? record.outputs : {}).map(artifactPath);
    const transient = record !== undefined && 'transient' in record;
    return { file, intact: record !== undefined, outputs, transient };
  });
}

/** Records go first, so that an interruption leaves none dangling. */
export async function removeFiles({ store }: Cache, paths: readonly string[]): Promise<void> {
  const isRecord = (path: string) => path.startsWith(FOLDERS.records);
  for (const group of [paths.filter(isRecord), paths.filter((path) => !isRecord(path))]) {
    await pLimit(AT_ONCE.records).map(group, (path) => store.remove(path));
  }
}

export interface Audit {
  checked: number;
  faults: string[];
  /** The damaged files, after the records that have lost an output. Without these, the cache is sound. */
  unsound: string[];
}

/** Checks every file against its hash, and every record's outputs for presence. */
export async function auditCache(cache: Cache): Promise<Audit> {
  const { store } = cache;
  const whole = (file: StoredFile) => !isTemporary(file);
  // Records are listed first, since a run that is under way writes each after its artifacts.
  const records = (await readRecords(cache)).filter(({ file }) => whole(file));
  const [artifacts, runs] = [
    (await store.list(FOLDERS.artifacts)).filter(whole),
    (await store.list(FOLDERS.runs)).filter(whole),
  ];
  const damaged = records.filter(({ intact }) => !intact).map(({ file }) => file);
  const sound = await pLimit(AT_ONCE.artifacts).map(artifacts, async (file) =>
    matches(nameOf(file), (await store.get(file.path)) ?? new Uint8Array()),
  );
  for (const [i, file] of artifacts.entries()) if (!sound[i]) damaged.push(file);
  for (const file of runs) if (!unseal(await store.get(file.path))) damaged.push(file);
  const present = new Set(artifacts.map(({ path }) => path));
  const missing = new Set(
    records.flatMap(({ outputs, transient }) => (transient ? [] : outputs)).filter((path) => !present.has(path)),
  );
  const lost = new Set([...missing, ...damaged.map(({ path }) => path)]);
  const bereft = records.filter(({ outputs }) => outputs.some((path) => lost.has(path))).map(({ file }) => file);
  return {
    unsound: [...bereft, ...damaged].map(({ path }) => path),
    checked: records.length + artifacts.length + runs.length,
    faults: [...damaged.map(({ path }) => `${path} is damaged`), ...[...missing].map((path) => `${path} is missing`)],
  };
}

export interface TrimLimits {
  /** Removes the results last used before this time, in milliseconds. */
  usedSince?: number;
  /** Then removes the least recently used ones until the rest fit. */
  maxBytes?: number;
}

/** Splits the cache's files in two. */
export async function planTrim(
  cache: Cache,
  limits: TrimLimits,
): Promise<{ keep: StoredFile[]; remove: StoredFile[] }> {
  const { usedSince = 0, maxBytes = Number.POSITIVE_INFINITY } = limits;
  const records = (await readRecords(cache)).sort((a, b) => b.file.used - a.file.used);
  const others = [...(await cache.store.list(FOLDERS.artifacts)), ...(await cache.store.list(FOLDERS.runs))];
  const artifacts = new Map(others.map((file) => [file.path, file]));
  const kept = new Set<StoredFile>();
  let total = 0;
  const keep = (files: StoredFile[]): boolean => {
    const added = [...new Set(files)].filter((file) => !kept.has(file));
    const bytes = added.reduce((sum, file) => sum + file.bytes, 0);
    if (files[0].used < usedSince || total + bytes > maxBytes) return false;
    total += bytes;
    for (const file of added) kept.add(file);
    return true;
  };

  for (const file of others) if (file.path.startsWith(FOLDERS.runs) && !isTemporary(file)) keep([file]);
  for (const { file, intact, outputs } of records) {
    if (intact && !keep([file, ...outputs.flatMap((path) => artifacts.get(path) ?? [])])) break;
  }
  const named = new Set(records.flatMap(({ outputs }) => outputs));
  const all = [...records.map(({ file }) => file), ...others];
  for (const file of all) {
    const unclaimed = isTemporary(file) || (file.path.startsWith(FOLDERS.artifacts) && !named.has(file.path));
    if (unclaimed && file.used > Date.now() - GRACE_MS) keep([file]);
  }
  return { keep: [...kept], remove: all.filter((file) => !kept.has(file)) };
}
