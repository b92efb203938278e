import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Cache } from '../../engine/cache.js';
import type { Reply } from '../../engine/executor.js';
import { folderStore } from '../../engine/folder-store.js';
import { Graph } from '../../engine/graph.js';
import { redisAt } from '../../engine/queue/address.js';
import { openQueue } from '../../engine/queue/lanes.js';
import { Link } from '../../engine/queue/link.js';
import { Roster, tokenPath } from '../../engine/queue/roster.js';
import { Scheduler } from '../../engine/scheduler.js';
import { ServiceError } from '../../engine/service.js';
import { InputError } from '../../errors.js';
import { clusterFor, code, DONE, jobOf } from './cluster.js';
import { HAS_OPENSSL, newCertificate, newFolder, until, withRedis } from './rig.js';

const it = test.concurrent;

test('an address takes its credentials from the URL, or else from the environment, and shows neither', () => {
  const env = { REDIS_USERNAME: 'env', REDIS_PASSWORD: 'secret-env' };
  expect(redisAt('rediss://me:secret%2F1@queue.test:7000/2', env)).toEqual({
    shown: 'rediss://queue.test:7000/2',
    options: {
      host: 'queue.test',
      port: 7000,
      db: 2,
      username: 'me',
      password: 'secret/1',
      tls: { servername: 'queue.test' },
    },
  });
  expect(redisAt('redis://[::1]', env).options).toEqual({
    host: '::1',
    port: 6379,
    db: 0,
    username: 'env',
    password: 'secret-env',
  });
});

test.each([
  '',
  'queue.test:6379',
  'http://:secret@q.test',
  'redis://:secret/1@q.test',
  'redis://:secret%@q.test',
  'redis://q.test?password=secret',
])('"%s" is no address, and is not repeated', (given) => {
  expect(() => redisAt(given, {})).toThrow(InputError);
  expect(() => redisAt(given, {})).not.toThrow('secret');
});

withRedis('the queue', () => {
  it('carries a job as a thread would, runs it as often as it is asked for, and keeps none', async (context) => {
    const cluster = await clusterFor(context);
    const worker = await cluster.worker();
    const run = await cluster.run();
    const job = { ...jobOf({ rate: 0.1 + 0.2, none: null }, { inputs: { list: ['a', undefined] } }), hints: ['name'] };
    for (const _ of [1, 2]) expect(await run.execute(job)).toEqual(DONE);
    expect(worker.jobs).toEqual([job, job]);
    expect((await cluster.keys()).filter((key) => /job-|completed|failed/.test(key))).toEqual([]);
    await run.close();
    await worker.says('Tasks done: 2.');
    await worker.stop();
    expect((await cluster.keys()).filter((key) => !key.endsWith('stalled-check'))).toEqual([]);
    expect(await folderStore(cluster.folder).list('v1')).toEqual([]);
  });

  it("tries a fault three times, and a user's error once", async (context) => {
    const cluster = await clusterFor(context);
    const failure = { failure: 'That is not a number.', seconds: 0 };
    const worker = await cluster.worker(async ({ fingerprint }) => {
      if ('user' in (fingerprint.settings as object)) return failure;
      throw new RangeError('out of range');
    });
    const run = await cluster.run();
    expect(await run.execute(jobOf({ user: true }))).toEqual(failure);
    expect(worker.jobs).toHaveLength(1);
    const error = await run.execute(jobOf()).catch((error) => error);
    expect(error).toMatchObject({
      message: `worker ${worker.id}: out of range`,
      stack: expect.stringContaining('RangeError'),
    });
    expect(worker.jobs).toHaveLength(4);
  });

  it('refuses other code on both sides, and gives the task to a worker that matches', async (context) => {
    const cluster = await clusterFor(context);
    const stranger = await cluster.worker(undefined, { build: 'two' });
    const run = await cluster.run();
    const reply = run.execute(jobOf());
    for (const side of [stranger, run]) await side.says('built from other code (two) than the run (one)');
    const worker = await cluster.worker();
    expect(await reply).toEqual(DONE);
    await expect(run.execute(jobOf({}, { code: 'other' }))).rejects.toThrow('it is built from other code');
    expect([stranger.jobs.length, worker.jobs.length]).toEqual([0, 1]);
  });

  it('tells a worker with a copy of the cache that it is on another store', async (context) => {
    const cluster = await clusterFor(context);
    await (await cluster.run()).close();
    const copy = newFolder();
    cpSync(cluster.folder, copy, { recursive: true });
    const worker = await cluster.worker(undefined, { store: folderStore(copy) });
    const run = await cluster.run({ wait: 2 });
    await expect(run.execute(jobOf())).rejects.toThrow(
      /no worker took the tasks in 2 s.*\n.* refuses this run: .*another store/,
    );
    expect(worker.log).toEqual([expect.stringContaining('another store')]);
    expect(worker.jobs).toEqual([]);
  });

  it('takes a worker whose store fails off the run, until it works again', async (context) => {
    const cluster = await clusterFor(context);
    const [store, outage] = [folderStore(cluster.folder), new ServiceError('there is no bucket')];
    let state = 'sound';
    const get = (path: string) => (state === 'broken' ? Promise.reject(outage) : store.get(path));
    const reply = async () => {
      if (state === 'mended') return DONE;
      state = 'broken';
      throw outage;
    };
    const worker = await cluster.worker(reply, { store: { ...store, get } });
    const run = await cluster.run();
    const replied = run.execute(jobOf());
    await run.says('refuses this run: there is no bucket');
    await sleep(1500);
    expect(worker.jobs).toHaveLength(1);
    state = 'mended';
    expect(await replied).toEqual(DONE);
  });

  it('gives a module only to a worker that allows it, whatever the run says of the job', async (context) => {
    const cluster = await clusterFor(context);
    const plain = await cluster.worker();
    const job = jobOf({ module: true });
    const [honest, mistaken] = [await cluster.run({ wait: 1 }), await cluster.run({ hasModule: () => false })];
    await expect(mistaken.execute(job)).rejects.toThrow('it holds a strategy module');
    await expect(honest.execute(job)).rejects.toThrow('Start one with `keelson worker --allow-modules`');
    await mistaken.close();
    await cluster.worker(undefined, { allowModules: true });
    expect(await (await cluster.run()).execute(job)).toEqual(DONE);
    expect(plain.jobs).toEqual([]);
  });

  it('keeps every thread busy when workers join a run that is under way', async (context) => {
    const cluster = await clusterFor(context);
    const run = await cluster.run();
    const scheduler = new Scheduler({ cache: new Cache(folderStore(cluster.folder)), executor: run, code });
    run.onResize = () => scheduler.resize();
    const graph = new Graph();
    for (let i = 0; i < 40; i++) graph.add('echo', { stage: 'only', label: `${i}` }, { i }, {});
    for (const node of graph.nodes) scheduler.outcome(node).catch(() => {});
    const workers = [await cluster.worker(cluster.never, {}, 5), await cluster.worker(cluster.never, {}, 7)];
    await until(() => workers[0].jobs.length + workers[1].jobs.length === 12);
    expect((await cluster.keys()).filter((key) => /job-\d+$/.test(key))).toHaveLength(2 * 12);
  });

  it('lets a stopping worker finish its task and take no other, and then says that none is left', async (context) => {
    const cluster = await clusterFor(context);
    let finish: (reply: Reply) => void;
    const held = new Promise<Reply>((resolve) => (finish = resolve));
    const worker = await cluster.worker(() => held, {}, 2);
    const run = await cluster.run({ wait: 2 });
    const first = run.execute(jobOf());
    await until(() => worker.jobs.length > 0);
    // By now its other thread is waiting for a job.
    await sleep(300);
    const stopped = worker.stop();
    const replies = Promise.allSettled([first, run.execute(jobOf())]);
    await sleep(300);
    finish(DONE);
    await stopped;
    expect(worker.jobs).toHaveLength(1);
    expect(await replies).toMatchObject([
      { value: DONE },
      { reason: { message: expect.stringContaining('no worker took') } },
    ]);
  });

  it('finishes when a restart of Redis loses the jobs that were running and waiting', async (context) => {
    const cluster = await clusterFor(context);
    const worker = await cluster.worker(async () => {
      if (worker.jobs.length === 1) await cluster.redis.stop().then(cluster.redis.start);
      return DONE;
    });
    const run = await cluster.run();
    expect(await Promise.all([1, 2, 3].map((i) => run.execute(jobOf({ i }))))).toEqual([DONE, DONE, DONE]);
    expect(worker.jobs.length).toBeGreaterThan(3);
  });

  it.for(['stop', 'freeze'])(
    'says so on both sides when Redis goes away (%s), and lets both end',
    async (how, context) => {
      const cluster = await clusterFor(context);
      const worker = await cluster.worker(async () => {
        await cluster.redis[how]();
        return DONE;
      });
      const run = await cluster.run({ wait: 2 });
      await expect(run.execute(jobOf())).rejects.toThrow(`--queue ${cluster.redis.url}: Redis cannot be reached`);
      await worker.says('The worker keeps trying');
      await Promise.all([worker.stop(), run.close()]);
      await expect(cluster.run({ wait: 1 })).rejects.toThrow('Redis cannot be reached');
    },
  );

  it('closes the connections that BullMQ has left open', async (context) => {
    const { redis } = await clusterFor(context);
    const link = await Link.open(redisAt(redis.url, {}), 60);
    const copy = link.redis.duplicate();
    await copy.ping();
    redis.freeze();
    await link.close();
    await expect(copy.ping()).rejects.toThrow('Connection is closed');
  });

  it('abandons the tasks of a run that has ended', async (context) => {
    const cluster = await clusterFor(context);
    const worker = await cluster.worker((_, signal) => once(signal, 'abort').then(() => Promise.reject(signal.reason)));
    const run = await cluster.run();
    const reply = run.execute(jobOf()).catch((error) => error.message);
    await until(() => worker.jobs.length > 0);
    await run.close();
    expect(await reply).toBe('the run has ended');
    await worker.says('Tasks done: 0.');
    await worker.stop();
  });

  it('leaves nothing of dead runs, when several workers clear them at once', async (context) => {
    const cluster = await clusterFor(context);
    const start = () => cluster.worker(undefined, { lock: 2, allowModules: true });
    const workers = await Promise.all([start(), start(), start()]);
    const link = await Link.open(redisAt(cluster.redis.url, {}), 60);
    context.onTestFinished(() => link.close());
    const runs = new Roster(link, 'runs');
    const ids = Array.from({ length: 12 }, (_, i) => `run-${i}`);
    for (const id of ids) {
      await folderStore(cluster.folder).put(tokenPath(id), id);
      await runs.renew({ id, build: 'one' }, 60);
      await openQueue(link, id, 'tasks').add('echo', jobOf());
    }
    await until(() => workers.every(({ log }) => log.length === ids.length));
    for (const [i, id] of ids.entries()) await runs.renew({ id, build: 'one' }, 0.1 * (i + 1));
    await until(() => workers.every(({ log }) => log.length === 2 * ids.length));
    const left = async () => (await cluster.keys()).filter((key) => !key.includes('workers'));
    await context.expect.poll(left, { timeout: 30_000 }).toEqual([]);
  });

  it.skipIf(!HAS_OPENSSL)(
    'works over TLS with a private authority and a user, and names what is lacking',
    async (context) => {
      const { key, cert } = newCertificate();
      const tls = ['--tls-cert-file', cert, '--tls-key-file', key, '--tls-auth-clients', 'no'];
      const users = ['--requirepass', 'secret-0', '--user', 'alm', 'on', '>secret-1', '~keelson:*', '+@all'];
      const cluster = await clusterFor(context, { tls: true, settings: [...tls, ...users] });
      const env = { REDIS_CA_BUNDLE: cert, REDIS_USERNAME: 'alm', REDIS_PASSWORD: 'secret-1' };
      const at = (changes: object, url = cluster.redis.url) => ({ address: redisAt(url, { ...env, ...changes }) });
      for (const [setup, remedy] of [
        [at({ REDIS_CA_BUNDLE: '' }), 'Name its authority in REDIS_CA_BUNDLE'],
        [at({ REDIS_PASSWORD: 'secret-2' }), 'Set REDIS_PASSWORD'],
        [at({ REDIS_USERNAME: '', REDIS_PASSWORD: '' }), 'Set REDIS_PASSWORD'],
        [at({}, cluster.redis.url.replace('rediss', 'redis')), 'whether it wants rediss://'],
        [at({}, `${cluster.redis.url}/99`), 'DB index is out of range'],
      ] as const) {
        const error = await cluster.run({ ...setup, wait: 2 }).catch((error) => error);
        expect(error.message).toContain(remedy);
        expect(JSON.stringify([error, error.stack, error.cause])).not.toContain('secret');
      }
      await cluster.worker(undefined, at({}));
      expect(await (await cluster.run(at({}))).execute(jobOf())).toEqual(DONE);
    },
  );
});
