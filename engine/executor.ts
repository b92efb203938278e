import { InputError } from '../errors.js';
import { type ArtifactId, decode, encode } from './artifact.js';
import { type Cache, MissingArtifact } from './cache.js';
import type { Fingerprint } from './fingerprint.js';
import { canonicalJson } from './hash.js';
import { lengthOf } from './store.js';
import type { TaskRegistry } from './task.js';
import { leavesOf, mapLeaves, type Tree } from './tree.js';

/** A worker is given hashes, never data. */
export interface Job {
  fingerprint: Fingerprint;
  hints: unknown;
}

export type Reply =
  | { outputs: Record<string, ArtifactId>; seconds: number }
  | { failure: string; seconds: number }
  | { missing: ArtifactId };

export interface Executor {
  /** How many jobs it runs at once. */
  capacity: number;
  /**
   * Resolves once the outputs are in the store. Rejects on any fault that is not the user's. `seat` is below the
   * capacity, and an executor that can should give the jobs of one seat to one worker.
   */
  execute(job: Job, options?: { seat?: number }): Promise<Reply>;
  /** Abandons the jobs that are still running. */
  close(): Promise<void>;
}

/** A chunk's paths are read by one task after another, so a worker keeps the latest in memory. */
const RECENT_BYTES = 64 * 2 ** 20;

/** Runs jobs on the calling thread. */
export function localExecutor(tasks: TaskRegistry, cache: Cache): Executor {
  const recent = new Map<ArtifactId, { bytes: number; value: () => unknown }>();
  let held = 0;

  function remember(id: ArtifactId, bytes: number, decoded: () => unknown): () => unknown {
    let value: unknown;
    const entry = recent.get(id) ?? { bytes, value: () => (value ??= decoded()) };
    if (!recent.delete(id)) held += bytes;
    recent.set(id, entry);
    for (const [oldest, { bytes }] of recent) {
      if (held <= RECENT_BYTES) break;
      held -= bytes;
      recent.delete(oldest);
    }
    return entry.value;
  }

  async function read(id: ArtifactId): Promise<unknown> {
    const known = recent.get(id);
    if (known) return remember(id, known.bytes, known.value)();
    const encoded = await cache.readArtifact(id);
    return remember(id, encoded.bytes.length, () => decode(encoded))();
  }

  async function run({ fingerprint, hints }: Job): Promise<Record<string, ArtifactId>> {
    const { default: task, deferred = [] } = await tasks[fingerprint.task]();
    const ids: Tree<ArtifactId> = JSON.parse(canonicalJson(fingerprint.inputs));
    const values = new Map<string, unknown>();
    for (const [path, id] of leavesOf(ids)) {
      values.set(path, deferred.includes(path.split('.')[0]) ? () => read(id) : await read(id));
    }
    const inputs = mapLeaves(ids, (_, path) => values.get(path));
    const results = await task(fingerprint.settings as never, inputs as never, hints as never);
    const outputs: Record<string, ArtifactId> = {};
    for (const [name, value] of Object.entries(results)) {
      const { id, pieces, decoded } = encode(value);
      await cache.writeArtifact(id, pieces);
      remember(id, lengthOf(pieces), decoded);
      outputs[name] = id;
    }
    return outputs;
  }

  return {
    capacity: 1,
    async execute(job) {
      const started = performance.now();
      const seconds = () => (performance.now() - started) / 1000;
      try {
        return { outputs: await run(job), seconds: seconds() };
      } catch (error) {
        if (error instanceof MissingArtifact) return { missing: error.id };
        if (error instanceof InputError) return { failure: error.message, seconds: seconds() };
        throw error;
      }
    },
    close: async () => {},
  };
}
