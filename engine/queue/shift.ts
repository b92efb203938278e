import { setMaxListeners } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { type Job as QueuedJob, Worker } from 'bullmq';
import type { Job, Reply } from '../executor.js';
import { mapLeaves } from '../tree.js';
import { ATTEMPTS, type Lane, PREFIX, queueName } from './lanes.js';
import type { Link } from './link.js';

interface Setup {
  lanes: readonly Lane[];
  threads: number;
  /** In seconds. */
  lock: number;
  /** It must not block this thread, which renews the locks. */
  execute: (job: Job, signal: AbortSignal) => Promise<Reply>;
}

/** A paused BullMQ worker that was already waiting still takes the next job, which closing it would then lose. */
class Consumer extends Worker {
  protected override async moveToActive(token: string, name?: string): Promise<QueuedJob> {
    // BullMQ's own gives undefined for no job, whatever its type says.
    return this.isPaused() ? (undefined as never) : super.moveToActive(token, name);
  }
}

/** A worker's time on one run's queues. */
export class Shift {
  done = 0;
  private readonly consumers: Consumer[];
  private readonly running = new Set<Promise<unknown>>();
  private readonly abandoned = new AbortController();

  constructor(
    private readonly link: Link,
    run: string,
    private readonly setup: Setup,
  ) {
    setMaxListeners(0, this.abandoned.signal);
    const lockDuration = Math.ceil(setup.lock * 1000);
    const options = {
      connection: link.redis,
      prefix: PREFIX,
      concurrency: setup.threads,
      lockDuration,
      stalledInterval: Math.ceil(lockDuration / 4),
      maxStalledCount: ATTEMPTS - 1,
      // In seconds: how long a read blocks, and so how long one can outlive a lost connection.
      drainDelay: 2,
      runRetryDelay: 500,
    };
    this.consumers = setup.lanes.map((lane) =>
      new Consumer(queueName(run, lane), (job) => this.process(job), options).on('error', link.note),
    );
  }

  /** Takes no more jobs, and ends once those in hand are reported. BullMQ's own way never ends while Redis is away. */
  async drain(): Promise<void> {
    await Promise.all(this.consumers.map((consumer) => consumer.pause(true)));
    do {
      await Promise.allSettled(this.running);
      await setImmediate();
      // Redis answers in order, so this follows the reports, and any job that was already on its way here.
      await this.link.briefly(this.link.redis.ping());
      await setImmediate();
    } while (this.running.size > 0);
    await this.abandon();
  }

  async abandon(): Promise<void> {
    await Promise.all(this.consumers.map((consumer) => consumer.close(true)));
    this.abandoned.abort();
    // A look for stalled jobs writes this key again after the run has cleared it. A live queue does without it.
    for (const { keys } of this.consumers) this.link.redis.pexpire(keys.meta, 1).catch(this.link.note);
  }

  private async process({ data }: QueuedJob<Job>): Promise<Reply> {
    // JSON turns a gap in a list into null.
    const inputs = mapLeaves(data.fingerprint.inputs, (id) => id ?? undefined) as Job['fingerprint']['inputs'];
    const reply = this.setup.execute({ ...data, fingerprint: { ...data.fingerprint, inputs } }, this.abandoned.signal);
    this.running.add(reply);
    try {
      const result = await reply;
      if (!('missing' in result)) this.done++;
      return result;
    } finally {
      this.running.delete(reply);
    }
  }
}
