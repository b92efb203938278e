import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { Graph } from '../dist/engine/graph.js';
import { inWorkspace } from '../dist/stages/workspace.js';
import { HAS_REDIS, startRedis, startS3 } from '../tests/cluster/servers.js';
import { inScratch, median, ROOT, report } from './measure.js';

const COUNTS = { warm: 200, alone: 200, together: 1000 };

/**
 * What a task that computes nothing costs: its record is looked for, it is sent, one small artifact is written, it is
 * answered, and its record is written. Every process shares this machine, so no figure holds a network's delay.
 */
export async function queue() {
  if (!HAS_REDIS) return console.log('  skipped: install redis-server');
  await inScratch(onEachStore);
}

async function onEachStore(scratch) {
  const [redis, s3] = await Promise.all([startRedis(), startS3(join(scratch, 's3'))]);
  Object.assign(process.env, s3.env);
  try {
    await measure('threads, folder', { cache: join(scratch, 'local'), workers: 2 });
    await onWorkers('queue, folder', { queue: redis.url, cache: join(scratch, 'shared') });
    await onWorkers('queue, s3rver', { queue: redis.url, cache: 's3://alm' });
  } finally {
    await Promise.all([redis.stop(), s3.stop()]);
  }
}

async function onWorkers(name, { queue, cache }) {
  const command = [join(ROOT, 'dist/cli/main.js'), 'worker', '--queue', queue, '--cache', cache, '--workers', '1'];
  const workers = [1, 2].map(() => spawn(process.execPath, command));
  const ended = workers.map((worker) => once(worker, 'exit'));
  try {
    await Promise.all(workers.map(({ stderr }) => once(stderr, 'data')));
    await measure(name, { queue, cache });
  } finally {
    for (const worker of workers) worker.kill();
    await Promise.all(ended);
  }
}

function measure(name, options) {
  return inWorkspace(options, async ({ scheduler }) => {
    const graph = new Graph();
    async function milliseconds(count) {
      const nodes = Array.from({ length: count }, () => {
        const capital = graph.nodes.length;
        graph.add('evaluate/fund', { stage: 'evaluate', label: `${capital}` }, { fund: { capital } }, {});
        return graph.nodes[capital];
      });
      const started = performance.now();
      await Promise.all(nodes.map((node) => scheduler.outcome(node)));
      return performance.now() - started;
    }

    await milliseconds(COUNTS.warm);
    const alone = [];
    while (alone.length < COUNTS.alone) alone.push(await milliseconds(1));
    report(`${name}: ms for one task`, median(alone), {}, `the median of ${COUNTS.alone}, one after another`);
    const cpu = process.cpuUsage();
    const each = (await milliseconds(COUNTS.together)) / COUNTS.together;
    const { user, system } = process.cpuUsage(cpu);
    const own = ((user + system) / 1000 / COUNTS.together).toFixed(2);
    const detail = `${Math.round(1000 / each)} a second on two workers; ${own} ms of this process's CPU each`;
    report(`${name}: ms a task, of ${COUNTS.together}`, each, {}, detail);
  });
}
