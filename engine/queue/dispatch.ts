import { type Queue, QueueEvents } from 'bullmq';
import type { Job, Reply } from '../executor.js';
import { ServiceError } from '../service.js';
import { ATTEMPTS, type Fault, type Lane, openQueue, PREFIX } from './lanes.js';
import type { Link } from './link.js';

/** A user's error is a reply like any other, so only a fault is tried again. */
const JOB_OPTIONS = {
  attempts: ATTEMPTS,
  backoff: { type: 'exponential', delay: 250 },
  removeOnComplete: true,
  removeOnFail: true,
};

interface Pending {
  job: Job;
  resolve(reply: Reply): void;
  reject(error: Error): void;
  /** The checks in a row at which Redis did not know it. */
  absences: number;
}

/** One of a run's queues, and the jobs on it that await a reply. */
export class Dispatch {
  private readonly pending = new Map<string, Pending>();
  private readonly queue: Queue;
  private readonly events: QueueEvents;
  private sent = 0;

  constructor(
    private readonly link: Link,
    run: string,
    lane: Lane,
    notify: (line: string) => void,
  ) {
    this.queue = openQueue(link, run, lane);
    // The queue is this run's alone, so reading from the start loses no reply that came before the listener.
    const options = { connection: link.redis, prefix: PREFIX, lastEventId: '0', blockingTimeout: 2000 };
    this.events = new QueueEvents(this.queue.name, options)
      .on('completed', ({ jobId, returnvalue }) => this.take(jobId)?.resolve(returnvalue as unknown as Reply))
      .on('failed', ({ jobId, failedReason }) => this.take(jobId)?.reject(errorOf(failedReason)))
      .on('stalled', ({ jobId }) => {
        const task = this.pending.get(jobId)?.job.fingerprint.task;
        if (task) notify(`A worker was lost while it ran ${task}. The task is queued again.`);
      })
      .on('error', link.note);
  }

  get isWaiting(): boolean {
    return this.pending.size > 0;
  }

  send(job: Job): Promise<Reply> {
    // Not the task's key: BullMQ ignores an id that it still knows, and a repair asks for the same task again.
    const id = `job-${++this.sent}`;
    return new Promise((resolve, reject) => {
      this.pending.set(id, { job, resolve, reject, absences: 0 });
      this.add(id, job).catch(this.link.note);
    });
  }

  /** Sends again what Redis has lost, be it the job or its reply. */
  async resend(): Promise<void> {
    const check = async ([id, entry]: [string, Pending]) => {
      entry.absences = (await this.link.redis.exists(this.queue.toKey(id))) ? 0 : entry.absences + 1;
      // A job that has only just ended is absent too, while its reply is on the way.
      if (entry.absences < 3 || !this.pending.has(id)) return;
      await this.add(id, entry.job);
      entry.absences = 0;
    };
    await Promise.all([...this.pending].map(check));
  }

  fail(error: Error): void {
    for (const id of [...this.pending.keys()]) this.take(id)?.reject(error);
  }

  async close(): Promise<void> {
    await Promise.all([this.events.close(), this.queue.close()]);
  }

  private async add(jobId: string, job: Job): Promise<void> {
    await this.queue.add(job.fingerprint.task, job, { ...JOB_OPTIONS, jobId });
  }

  private take(id: string): Pending | undefined {
    const entry = this.pending.get(id);
    this.pending.delete(id);
    return entry;
  }
}

function errorOf(reason: string): Error {
  if (!reason.startsWith('{')) {
    const lost = `A task lost its worker ${ATTEMPTS} times. Look for a lack of memory there, and lower scenarios.chunk_size or its --workers.`;
    return new ServiceError(/stalled/.test(reason) ? lost : reason);
  }
  const { worker, message, stack }: Fault = JSON.parse(reason);
  const told = `worker ${worker}: ${message}`;
  return stack ? Object.assign(new Error(told), { stack }) : new ServiceError(told);
}
