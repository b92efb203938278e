import { Redis } from 'ioredis';
import type { TestContext } from 'vitest';
import type { Job, Reply } from '../../engine/executor.js';
import { folderStore } from '../../engine/folder-store.js';
import { redisAt } from '../../engine/queue/address.js';
import { Coordinator, type Membership } from '../../engine/queue/coordinator.js';
import { QueueWorker, type WorkerSetup } from '../../engine/queue/worker.js';
import { newFolder, until } from './rig.js';
import { startRedis } from './servers.js';

export const code = { echo: { hash: 'code', parts: {} } };

export const jobOf = (settings: object = {}, more = {}): Job => ({
  fingerprint: { task: 'echo', code: 'code', settings, inputs: {}, ...more },
  hints: undefined,
});

export const DONE: Reply = { outputs: {}, seconds: 0 };

/** A Redis server, with runs and workers in this process. All of it ends with the test. */
export async function clusterFor({ onTestFinished }: TestContext, server = {}) {
  const redis = await startRedis(server);
  const closers: (() => Promise<void>)[] = [];
  let release: (reply: Reply) => void;
  const held = new Promise<Reply>((resolve) => (release = resolve));
  onTestFinished(async () => {
    release(DONE);
    await Promise.all(closers.map((close) => close()));
    await redis.stop();
  });
  const folder = newFolder();

  function member() {
    const log: string[] = [];
    const setup: Membership = {
      address: redisAt(redis.url, {}),
      store: folderStore(folder),
      build: 'one',
      hasModule: ({ fingerprint }) => 'module' in (fingerprint.settings as object),
      wait: 60,
      notify: (line) => log.push(line),
    };
    return { setup, log, says: (text: string) => until(() => log.some((line) => line.includes(text))) };
  }

  return {
    redis,
    folder,
    /** A reply that is held back until the test ends. */
    never: () => held,

    async run(changes: Partial<Membership> = {}) {
      const { setup, ...heard } = member();
      const coordinator = await Coordinator.open({ ...setup, ...changes });
      closers.push(() => coordinator.close());
      return Object.assign(coordinator, heard);
    },

    async worker(
      reply: (job: Job, signal: AbortSignal) => Promise<Reply> = async () => DONE,
      changes: Partial<WorkerSetup> = {},
      threads = 1,
    ) {
      const { setup, ...heard } = member();
      const jobs: Job[] = [];
      const execute = (job: Job, signal: AbortSignal) => {
        jobs.push(job);
        return reply(job, signal);
      };
      const executor = { capacity: threads, execute, close: async () => {} };
      const worker = await QueueWorker.start({ ...setup, executor, code, allowModules: false, lock: 30, ...changes });
      closers.push(() => worker.stop());
      return Object.assign(worker, heard, { jobs });
    },

    keys: () => keysIn(redis.port),
  };
}

export async function keysIn(port: number, password?: string): Promise<string[]> {
  const client = new Redis({ host: '127.0.0.1', port, password });
  return client.keys('*').finally(() => client.disconnect());
}
