import { folderStore } from '../engine/folder-store.js';
import type { S3Store } from '../engine/s3/store.js';
import type { Store } from '../engine/store.js';

export const DEFAULT_CACHE = '.keelson-cache';
export const DEFAULT_WAIT = 30;

export const isBucket = (cache: string): boolean => cache.startsWith('s3://');

export interface StorePlace {
  /** A folder, or s3://bucket/prefix. */
  cache: string;
  wait?: number;
}

export async function openBucket({ cache, wait = DEFAULT_WAIT }: StorePlace, signal?: AbortSignal): Promise<S3Store> {
  const [{ bucketAt }, { S3Store }] = await Promise.all([
    import('../engine/s3/bucket.js'),
    import('../engine/s3/store.js'),
  ]);
  return new S3Store(bucketAt(cache, process.env), { wait, signal });
}

/** For a worker thread, whose process has already checked the place. */
export const openStore = async (place: StorePlace): Promise<Store> =>
  isBucket(place.cache) ? openBucket(place) : folderStore(place.cache);
