import { statfsSync } from 'node:fs';
import type { Node } from '../engine/graph.js';
import { nearestExisting } from './folders.js';
import { DEFAULT_CACHE, isBucket } from './stores.js';

export interface DiskEstimate {
  /** What the tasks' paths and outcomes take in the cache, in bytes. All else is small beside them. */
  needed: number;
  /** Unknown for a bucket. */
  free?: number;
}

export function diskFor(nodes: readonly Node[], cache = DEFAULT_CACHE): DiskEstimate {
  const needed = nodes.reduce((total, { bytes = 0 }) => total + bytes, 0);
  if (isBucket(cache)) return { needed };
  const { bavail, bsize } = statfsSync(nearestExisting(cache));
  return { needed, free: bavail * bsize };
}
