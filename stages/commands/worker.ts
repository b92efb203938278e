import { once } from 'node:events';
import { QueueWorker } from '../../engine/queue/worker.js';
import { CODE } from '../build-info.js';
import { membership, type QueueOptions } from '../cluster.js';
import { requireFolder } from '../folders.js';
import { firstContact } from '../outage.js';
import { isBucket } from '../stores.js';
import { threadsOn, withCache } from '../workspace.js';

export interface ServeOptions extends QueueOptions {
  queue: string;
  cache: string;
  workers?: number;
  allowModules?: boolean;
  /** For how many seconds the worker may be silent before its tasks go to another. */
  lock?: number;
  /** The worker finishes the tasks in hand, and ends. */
  stop: AbortSignal;
}

const DEFAULT_LOCK = 30;

/** Runs the tasks of every run on a queue, until it is stopped. */
export function serve(options: ServeOptions): Promise<void> {
  const { queue, cache, wait, allowModules = false, lock = DEFAULT_LOCK, stop } = options;
  return withCache({ cache, wait }, async ({ store }) => {
    if (!isBucket(cache)) requireFolder(cache, '--cache');
    const member = membership(queue, store, options);
    const executor = threadsOn(options);
    const worker = await firstContact(QueueWorker.start({ ...member, executor, code: CODE, allowModules, lock }));
    member.notify(
      `Worker ${worker.id} is ready: build ${member.build}, queue ${member.address.shown}, cache ${cache}, ` +
        `threads ${executor.capacity}, strategy modules ${allowModules ? 'allowed' : 'refused'}.`,
    );
    if (!stop.aborted) await once(stop, 'abort');
    member.notify('Stopping after the tasks in hand.');
    await worker.stop();
    await executor.close();
    member.notify('Stopped.');
  });
}
