import type { Piscina } from 'piscina';
import type { Executor, Job, Reply } from './executor.js';
import { ServiceError } from './service.js';

/** An error loses its class on the way out of a thread, so an outage travels as a value. */
type Message = Reply | { outage: string };

/** The default export of a thread's entry. */
export const inThread =
  (executor: Executor) =>
  (job: Job): Promise<Message> =>
    executor.execute(job).catch((error) => {
      if (error instanceof ServiceError) return { outage: error.message };
      throw error;
    });

export interface ThreadExecutor extends Executor {
  /** `signal` abandons the job, and replaces the thread that had it. */
  execute(job: Job, signal?: AbortSignal): Promise<Reply>;
}

/** Worker threads, which only start with the first job. */
export function threadExecutor(entry: URL, workerData: unknown, threads: number): ThreadExecutor {
  let pool: Promise<Piscina<Job, Message>> | undefined;
  let closed = false;

  async function start() {
    const { Piscina } = await import('piscina');
    const started = new Piscina<Job, Message>({
      filename: entry.href,
      workerData,
      minThreads: threads,
      maxThreads: threads,
      // A worker blocked in Atomics.wait never finishes freeing the buffers of its last task.
      atomics: 'disabled',
    });
    // A thread that dies rejects its job, and is replaced. An idle one's death needs no answer.
    started.on('error', () => {});
    return started;
  }

  return {
    capacity: threads,
    async execute(job, signal) {
      if (closed) throw new Error('the workers have been stopped');
      pool ??= start();
      const message = await (await pool).run(job, { signal });
      if ('outage' in message) throw new ServiceError(message.outage);
      return message;
    },
    async close() {
      closed = true;
      await (await pool)?.destroy();
    },
  };
}
