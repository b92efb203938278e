import { cpSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Project, ROOT, type Run, STUDY, shipped } from '../cli/rig.js';
import { keysIn } from './cluster.js';
import { newFolder, until, withRedis } from './rig.js';
import { startRedis, startS3 } from './servers.js';

/** A strategy that blocks its thread while its worker's folder holds a file `hold`, and shows that it does. */
const GATED = `const fs = process.getBuiltinModule('fs');
export default () => {
  while (fs.existsSync('hold')) {
    fs.writeFileSync('held', '');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  }
  return { equity: 0.3, cash: 0.7 };
};
`;

const study = {
  ...STUDY,
  scenarios: { train: 100, test: 50, years: 3, chunk_size: 50 },
  strategies: [STUDY.strategies[0], { type: 'module', module: 'gated.js' }],
};
const newProject = () => new Project(study, { 'gated.js': GATED });

/** Keelson as it is installed in `project`, less some packages. */
function installIn(project: Project, without: string[] = []): Project {
  project.write('keelson/package.json', shipped('package.json'));
  cpSync(join(ROOT, 'dist'), project.path('keelson/dist'), { recursive: true });
  mkdirSync(project.path('keelson/node_modules'));
  for (const name of readdirSync(join(ROOT, 'node_modules')).filter((name) => !without.includes(name))) {
    symlinkSync(join(ROOT, 'node_modules', name), project.path(`keelson/node_modules/${name}`), 'junction');
  }
  project.program = [project.path('keelson/dist/cli/main.js')];
  return project;
}

const local = installIn(newProject(), ['bullmq', 'ioredis', 'aws4fetch']);
let expected: Run;
beforeAll(async () => {
  expected = await local.run();
});

test("a local run needs none of the cluster's packages", () => expect(expected.ran).toBeGreaterThan(0));

const started: ReturnType<typeof launch>[] = [];

function launch(project: Project, ...args: string[]) {
  const { child, ended } = project.start(...args);
  let log = '';
  child.stderr.on('data', (more) => (log += more));
  const says = (text: string) => until(() => log.includes(text));
  const process = { project, child, ended, says, log: () => log };
  started.push(process);
  return process;
}

withRedis('a cluster of processes', () => {
  let redis: Awaited<ReturnType<typeof startRedis>>;
  let s3: Awaited<ReturnType<typeof startS3>>;
  beforeAll(async () => {
    [redis, s3] = await Promise.all([startRedis({ settings: ['--requirepass', 'secret-word'] }), startS3(newFolder())]);
  });
  afterAll(async () => {
    for (const { child } of started) child.kill('SIGKILL');
    await Promise.all([redis.stop(), s3.stop()]);
  });

  const environment = () => ({ ...s3.env, AWS_SESSION_TOKEN: 'secret-token' });

  /** It has a folder of its own, with no inputs and its gate shut, and takes the password from the environment. */
  async function startWorker(cache: string, project = new Project()) {
    for (const name of readdirSync(project.folder)) if (name !== 'keelson') rmSync(project.path(name));
    project.write('hold', '').env = { ...environment(), REDIS_PASSWORD: 'secret-word' };
    const options = ['--queue', redis.url, '--cache', cache, '--workers', '1', '--lock', '2', '--allow-modules'];
    const worker = launch(project, 'worker', ...options);
    await worker.says('is ready');
    return worker;
  }

  const runOn = (cache: string, ...more: string[]) => {
    const queue = redis.url.replace('//', '//:secret-word@');
    return launch(
      Object.assign(newProject(), { env: environment() }),
      'run',
      'study.yaml',
      '--json',
      '--queue',
      queue,
      '--cache',
      cache,
      ...more,
    );
  };

  /** The report of a run that must publish what the local one did, byte for byte. */
  async function sameAsLocal({ project, ended }: ReturnType<typeof launch>): Promise<Run> {
    const { code, stdout, stderr } = await ended;
    expect(code, stderr).toBe(0);
    const report = JSON.parse(stdout);
    expect(project.files(report.results)).toEqual(local.files(expected.results));
    return report;
  }

  describe.each([
    ['a shared folder', newFolder()],
    ['a bucket', 's3://alm/cache'],
  ])('on %s', (_, cache) => {
    let workers: ReturnType<typeof launch>[];
    const user = newProject();
    const isHeld = ({ project }: (typeof workers)[0]) => readdirSync(project.folder).includes('held');
    const remove = (file: string) => workers.map(({ project }) => rmSync(project.path(file), { force: true }));
    beforeAll(async () => {
      user.env = environment();
      workers = await Promise.all([startWorker(cache), startWorker(cache)]);
    });

    test('the result is the same when the coordinator is killed, then a worker, and then Redis', async () => {
      const first = runOn(cache, '--wait', '3');
      await until(() => workers.some(isHeld));
      first.child.kill('SIGKILL');
      const left = async () => (await keysIn(redis.port, 'secret-word')).filter((key) => !key.includes('workers'));
      await expect.poll(left, { timeout: 60_000 }).toEqual([]);
      await Promise.all(workers.map(({ says }) => says('Left run')));

      const second = runOn(cache);
      await second.says('ingest:');
      remove('held');
      await until(() => workers.some(isHeld));
      const lost = workers.findIndex(isHeld);
      workers[lost].child.kill('SIGKILL');
      workers[lost] = await startWorker(cache);
      await second.says('A worker was lost while it ran evaluate/');

      await until(() => workers.some(isHeld));
      await redis.stop().then(redis.start);
      remove('hold');
      const { stages } = await sameAsLocal(second);
      expect([stages.estimate.ran, stages.estimate.cached]).toEqual([0, 1]);
    });

    test('two workers share a run, and one that is told to stop first finishes its task', async () => {
      expect((await user.json('gc', '--cache', cache, '--max-size', '0')).kept.files).toBe(0);
      for (const { project } of workers) project.write('hold', '');
      remove('held');
      const run = runOn(cache);
      await until(() => workers.every(isHeld));
      workers[0].child.kill('SIGTERM');
      await workers[0].says('Stopping');
      // Longer than a lock lasts, unless it is renewed.
      await new Promise((resolve) => setTimeout(resolve, cache.startsWith('s3') ? 0 : 3000));
      remove('hold');
      const { stages } = await sameAsLocal(run);
      expect(stages.evaluate.ran).toBe(expected.stages.evaluate.ran);
      expect(run.log()).not.toContain('lost');
      workers[1].child.kill('SIGTERM');
      expect(await Promise.all(workers.map(({ ended }) => ended))).toMatchObject([{ code: 0 }, { code: 0 }]);
    });
  });

  test('status, verify, diff and export read a bucket', async () => {
    const user = Object.assign(local.copy(), { env: environment() });
    const json = (...args: string[]) => user.json(...args, '--cache', 's3://alm/cache');
    expect((await json('status', 'study.yaml')).tasks).toEqual([]);
    expect(await json('verify')).toMatchObject([{ kind: 'cache', faults: [] }]);
    rmSync(user.path('.keelson-cache'), { recursive: true });
    expect((await json('diff', 'results', 'results', '--workers', '1')).attribution.total.cvar).toBe(0);
    expect((await json('export', 'results', '--scenarios', 'out', '--workers', '1')).scenarios.train).toBe(100);
    expect(readdirSync(user.folder)).not.toContain('.keelson-cache');
  });

  const errorOf = async ({ ended }: ReturnType<typeof launch>, exitCode: 1 | 2) => {
    const { code, stderr } = await ended;
    expect(code, stderr).toBe(exitCode);
    return stderr.slice(stderr.indexOf('error: '));
  };

  test('a worker built from other code refuses, and both sides say so', async () => {
    const [other, cache] = [installIn(new Project()), newFolder()];
    other.write('keelson/dist/stages/code.json', shipped('dist/stages/code.json').replace('"hash":"', '"hash":"0'));
    const worker = await startWorker(cache, other);
    expect(await errorOf(runOn(cache, '--wait', '1'), 1)).toMatch(/no worker took .*\n.*built from other code/);
    await worker.says('built from other code');
    worker.child.kill('SIGKILL');
  });

  test('a bucket or a Redis that vanishes in a run exits with 1, and one that was never there with 2', async () => {
    const directory = newFolder();
    await s3.stop();
    s3 = await startS3(directory);
    const worker = await startWorker('s3://alm');
    const run = runOn('s3://alm', '--wait', '2');
    await until(() => readdirSync(worker.project.folder).includes('held'));
    rmSync(join(directory, 'alm'), { recursive: true, maxRetries: 5 });
    rmSync(worker.project.path('hold'));
    expect(await errorOf(run, 1)).toContain('there is no bucket "alm"');

    const cutOff = runOn(newFolder(), '--wait', '3');
    await cutOff.says('refuses this run');
    await redis.stop();
    expect(await errorOf(cutOff, 1)).toContain('Redis cannot be reached');
    worker.child.kill('SIGTERM');
    const [noBucket, noRedis] = await Promise.all(
      [runOn('s3://alm'), runOn(newFolder())].map((one) => errorOf(one, 2)),
    );
    expect(noBucket).toContain('there is no bucket "alm"');
    expect(noRedis).toContain(`--queue ${redis.url}: Redis cannot be reached`);
    expect((await worker.ended).code).toBe(0);
  });

  test('no process has printed a secret or a trace', async () => {
    for (const { child } of started) child.kill('SIGKILL');
    for (const { stdout, stderr } of await Promise.all(started.map(({ ended }) => ended))) {
      expect(stdout + stderr).not.toMatch(/secret-|S3RVER|^\s+at .*:\d+/m);
    }
  });
});
