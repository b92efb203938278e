import { Queue } from 'bullmq';
import type { Link } from './link.js';

export const PREFIX = 'keelson';

/** A run has two queues, so that a task with a user's module only reaches the workers that allow those. */
export const LANES = ['tasks', 'modules'] as const;
export type Lane = (typeof LANES)[number];
export const queueName = (run: string, lane: Lane): string => `${run}.${lane}`;

export const ATTEMPTS = 3;

/** Why a job failed, as its worker tells it. */
export interface Fault {
  worker: string;
  message: string;
  /** Absent where the fault is not in the code. */
  stack?: string;
}

export function openQueue(link: Link, run: string, lane: Lane): Queue {
  return new Queue(queueName(run, lane), { connection: link.redis, prefix: PREFIX }).on('error', link.note);
}

/** Any number of members may do this at once. BullMQ's `obliterate` takes several steps, which they would interleave. */
export async function clearQueues({ redis }: Link, run: string): Promise<void> {
  const pages: AsyncIterable<string[]> = redis.scanStream({ match: `${PREFIX}:${run}.*`, count: 1000 });
  for await (const keys of pages) if (keys.length > 0) await redis.unlink(keys);
}
