import type { Piscina } from 'piscina';
import type { Executor, Job, Reply } from './executor.js';

/** Worker threads, which only start with the first job. `entry`'s default export executes a job. */
export function threadExecutor(entry: URL, workerData: unknown, threads: number): Executor {
  let pool: Promise<Piscina<Job, Reply>> | undefined;
  let closed = false;

  async function start() {
    const { Piscina } = await import('piscina');
    const started = new Piscina<Job, Reply>({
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
    async execute(job) {
      if (closed) throw new Error('the workers have been stopped');
      pool ??= start();
      return (await pool).run(job);
    },
    async close() {
      closed = true;
      await (await pool)?.destroy();
    },
  };
}
