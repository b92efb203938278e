import { InputError } from '../errors.js';
import { type ArtifactId, decode, type Encoded, encode } from './artifact.js';
import { type Cache, MissingArtifact } from './cache.js';
import type { Fingerprint } from './fingerprint.js';
import { canonicalJson } from './hash.js';
import type { TaskRegistry } from './task.js';
import { leavesOf, mapLeaves } from './tree.js';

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
  /** Resolves once the outputs are in the store. Rejects on any fault that is not the user's. */
  execute(job: Job): Promise<Reply>;
  /** Abandons the jobs that are still running. */
  close(): Promise<void>;
}

/** A chunk's paths are read by one task after another, so a worker keeps the latest in memory. */
const RECENT_BYTES = 64 * 2 ** 20;

/** Runs jobs on the calling thread. */
export function localExecutor(tasks: TaskRegistry, cache: Cache): Executor {
  const recent = new Map<ArtifactId, { encoded: Encoded; value?: unknown }>();
  let held = 0;

  function remember(encoded: Encoded) {
    const entry = recent.get(encoded.id) ?? { encoded };
    if (!recent.delete(encoded.id)) held += encoded.bytes.length;
    recent.set(encoded.id, entry);
    for (const [id, oldest] of recent) {
      if (held <= RECENT_BYTES) break;
      held -= oldest.encoded.bytes.length;
      recent.delete(id);
    }
    return entry;
  }

  async function read(id: ArtifactId): Promise<unknown> {
    const entry = remember(recent.get(id)?.encoded ?? (await cache.readArtifact(id)));
    entry.value ??= await decode(entry.encoded);
    return entry.value;
  }

  async function run({ fingerprint, hints }: Job): Promise<Record<string, ArtifactId>> {
    const task = (await tasks[fingerprint.task]()).default;
    const values = new Map<ArtifactId, unknown>();
    for (const id of leavesOf(fingerprint.inputs).values()) values.set(id, await read(id));
    const inputs = mapLeaves(JSON.parse(canonicalJson(fingerprint.inputs)), (id: ArtifactId) => values.get(id));
    const results = await task(fingerprint.settings as never, inputs as never, hints as never);
    const outputs: Record<string, ArtifactId> = {};
    for (const [name, value] of Object.entries(results)) {
      const encoded = await encode(value);
      await cache.writeArtifact(encoded);
      outputs[name] = remember(encoded).encoded.id;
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
