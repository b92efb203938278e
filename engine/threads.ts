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
  execute(job: Job, options?: { seat?: number; signal?: AbortSignal }): Promise<Reply>;
}

/** Worker threads, each of which only starts with its first job. */
export function threadExecutor(entry: URL, workerData: unknown, threads: number): ThreadExecutor {
  // A pool for each thread, so that a job can choose the one that has its inputs in memory.
  const pools: Promise<Piscina<Job, Message>>[] = [];
  const jobs = Array<number>(threads).fill(0);
  let closed = false;

  async function start() {
    const { Piscina } = await import('piscina');
    const started = new Piscina<Job, Message>({
      filename: entry.href,
      workerData,
      minThreads: 1,
      maxThreads: 1,
      // A worker blocked in Atomics.wait never finishes freeing the buffers of its last task.
      atomics: 'disabled',
    });
    // A thread that dies rejects its job, and is replaced. An idle one's death needs no answer.
    started.on('error', () => {});
    return started;
  }

  return {
    capacity: threads,
    async execute(job, { seat = jobs.indexOf(Math.min(...jobs)), signal } = {}) {
      if (closed) throw new Error('the workers have been stopped');
      pools[seat] ??= start();
      jobs[seat]++;
      const message = await pools[seat].then((pool) => pool.run(job, { signal })).finally(() => jobs[seat]--);
      if ('outage' in message) throw new ServiceError(message.outage);
      return message;
    },
    async close() {
      closed = true;
      await Promise.all(pools.map(async (pool) => (await pool).destroy()));
    },
  };
}
