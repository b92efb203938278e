import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { upstreamOf } from '../dist/engine/graph.js';
import { runStudy } from '../dist/stages/commands/run.js';
import { inScratch, PAPER_STUDY, ROOT, report, seconds } from './measure.js';

const STUDIES = { 'fund-of-funds': [PAPER_STUDY, ['base']], 'us-pension': ['pipelines/us-pension.yaml', undefined] };

/** What bounds a cold run on any number of workers: its longest chain of tasks, their number, and their bytes. */
export async function scaling() {
  for (const [name, [study, cases]] of Object.entries(STUDIES)) {
    const ends = new Map();
    let [work, tasks] = [0, 0];
    function listener({ type, node, seconds }) {
      if (type !== 'ran' && type !== 'cached') return;
      const start = Math.max(0, ...upstreamOf(node).map((input) => ends.get(input) ?? 0));
      ends.set(node, start + seconds);
      work += seconds;
      tasks++;
    }
    await inScratch(async (scratch) => {
      const [cache, out] = [join(scratch, 'cache'), join(scratch, 'out')];
      await runStudy(join(ROOT, study), { cases, cache, out, workers: 2, listener });
      const chain = Math.max(...ends.values());
      const detail = `${seconds(work)} in ${tasks} tasks, against ${seconds(chain)}; ${(bytesIn(cache) / 1e9).toFixed(2)} GB`;
      report(`${name}: work over its longest chain`, work / chain, {}, detail);
    });
  }
}

const bytesIn = (folder) =>
  readdirSync(folder, { recursive: true }).reduce((total, path) => total + statSync(join(folder, path)).size, 0);
