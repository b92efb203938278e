import { constants } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Cache } from '../engine/cache.js';
import { folderStore } from '../engine/folder-store.js';
import type { Node } from '../engine/graph.js';
import type { Coordinator } from '../engine/queue/coordinator.js';
import { Scheduler, type TaskEvent } from '../engine/scheduler.js';
import { type ThreadExecutor, threadExecutor } from '../engine/threads.js';
import { InputError } from '../errors.js';
import { CODE } from './build-info.js';
import type { QueueOptions } from './cluster.js';
import type { DiskEstimate } from './disk.js';
import { requireFolder } from './folders.js';
import { asOutage, firstContact } from './outage.js';
import { DEFAULT_CACHE, isBucket, openBucket, type StorePlace } from './stores.js';

/** `planned` comes once, when the whole graph is known. A few tasks that shape the plan end before it. */
export type ProgressEvent =
  TaskEvent | { type: 'planned'; nodes: readonly Node[]; workers: number; disk: DiskEstimate };

export interface WorkOptions extends QueueOptions {
  /** A folder, or s3://bucket/prefix. */
  cache?: string;
  workers?: number;
  listener?: (event: ProgressEvent) => void;
  signal?: AbortSignal;
}

export interface Workspace {
  cache: Cache;
  scheduler: Scheduler;
  workers: number;
}

/** Lends `work` the cache, and abandons its requests afterwards. */
export async function withCache<T>(place: Partial<StorePlace>, work: (cache: Cache) => Promise<T>): Promise<T> {
  const { cache = DEFAULT_CACHE, wait } = place;
  const ended = new AbortController();
  try {
    if (!isBucket(cache)) return await work(openFolder(cache));
    const bucket = await openBucket({ cache, wait }, ended.signal);
    await firstContact(bucket.check());
    return await work(new Cache(bucket));
  } catch (error) {
    throw asOutage(error);
  } finally {
    ended.abort();
  }
}

function openFolder(folder: string): Cache {
  // Only the scheme is repeated, since the rest may hold a password.
  const [scheme] = /^\w{2,}:\/\//.exec(folder) ?? [];
  if (scheme) throw new InputError(`--cache ${scheme}...: the cache must be a folder, or s3://bucket/prefix.`);
  requireFolder(folder, '--cache', constants.R_OK);
  return new Cache(folderStore(folder));
}

export function threadsOn({
  cache = DEFAULT_CACHE,
  wait,
  workers = availableParallelism(),
}: WorkOptions): ThreadExecutor {
  return threadExecutor(new URL('./worker.js', import.meta.url), { cache, wait } satisfies StorePlace, workers);
}

/** Lends `work` a scheduler on worker threads or a queue, and stops them when it ends, fails or is aborted. */
export function inWorkspace<T>(options: WorkOptions, work: (workspace: Workspace) => Promise<T>): Promise<T> {
  const { queue, listener, signal } = options;
  return withCache(options, async (cache) => {
    const coordinator = queue === undefined ? undefined : await coordinatorOn(queue, cache, options);
    const executor = coordinator ?? threadsOn(options);
    const scheduler = new Scheduler({ cache, executor, code: CODE, listener });
    if (coordinator) coordinator.onResize = () => scheduler.resize();
    const workers = Math.max(1, coordinator?.threads ?? executor.capacity);
    const aborted = new Promise<never>((_, reject) => signal?.addEventListener('abort', () => reject(signal.reason)));
    try {
      signal?.throwIfAborted();
      return await Promise.race([work({ cache, scheduler, workers }), aborted]);
    } finally {
      await executor.close();
    }
  });
}

async function coordinatorOn(queue: string, { store }: Cache, options: WorkOptions): Promise<Coordinator> {
  const { membership } = await import('./cluster.js');
  const member = membership(queue, store, options);
  const { Coordinator } = await import('../engine/queue/coordinator.js');
  return firstContact(Coordinator.open(member));
}
