import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, resolve } from 'node:path';
import { Cache } from '../engine/cache.js';
import { folderStore } from '../engine/folder-store.js';
import type { Node } from '../engine/graph.js';
import { Scheduler, type TaskEvent } from '../engine/scheduler.js';
import { threadExecutor } from '../engine/threads.js';
import { InputError } from '../errors.js';
import { CODE } from './build-info.js';

export const DEFAULT_CACHE = '.keelson-cache';

/** `planned` comes once, when the whole graph is known. A few tasks that shape the plan end before it. */
export type ProgressEvent = TaskEvent | { type: 'planned'; nodes: readonly Node[]; workers: number };

export interface WorkOptions {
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

export function openCache(folder = DEFAULT_CACHE): Cache {
  if (/^\w{2,}:\/\//.test(folder)) throw new InputError(`--cache ${folder}: the cache must be a folder. Give a path.`);
  requireFolder(folder, '--cache', constants.R_OK);
  return new Cache(folderStore(folder));
}

/** Lends `work` a scheduler on worker threads, and stops them when it ends, fails or is aborted. */
export async function inWorkspace<T>(options: WorkOptions, work: (workspace: Workspace) => Promise<T>): Promise<T> {
  const { cache: cacheFolder = DEFAULT_CACHE, workers = availableParallelism(), listener, signal } = options;
  const cache = openCache(cacheFolder);
  const executor = threadExecutor(new URL('./worker.js', import.meta.url), { cacheFolder }, workers);
  const scheduler = new Scheduler({ cache, executor, code: CODE, listener });
  const aborted = new Promise<never>((_, reject) => signal?.addEventListener('abort', () => reject(signal.reason)));
  try {
    signal?.throwIfAborted();
    return await Promise.race([work({ cache, scheduler, workers }), aborted]);
  } finally {
    await executor.close();
  }
}

/** Finds out before the work, not after it, that a folder cannot be used or made. */
export function requireFolder(folder: string, flag: string, access = constants.W_OK): void {
  let nearest = resolve(folder);
  while (!existsSync(nearest)) nearest = dirname(nearest);
  if (!statSync(nearest).isDirectory()) throw new InputError(`${flag} ${folder}: ${nearest} is a file. Give a folder.`);
  try {
    accessSync(nearest, access);
  } catch {
    throw new InputError(
      `${flag} ${folder}: ${nearest} may not be used. Check its permissions, or give another folder.`,
    );
  }
}
