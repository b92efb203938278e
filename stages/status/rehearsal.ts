import { artifactPath, Cache } from '../../engine/cache.js';
import { type Executor, localExecutor } from '../../engine/executor.js';
import type { Node } from '../../engine/graph.js';
import { overlay, type Store } from '../../engine/store.js';
import { TASKS } from '../tasks.js';

/** Running these shows which dates and chunks a change really reaches. Chunks of outside scenarios are too large. */
export const isRehearsed = ({ task }: Node): boolean =>
  /^ingest\/(?!scenario-chunks)|^simulate\/stress-|^evaluate\/fund$|^backtest\/roll$/.test(task);

/** Runs tasks in memory, over a store that it only reads. Of a scenario file, it keeps only each piece's summary. */
export function rehearsalOn(store: Store): { cache: Cache; executor: Executor } {
  const cache = new Cache(overlay(store));
  const local = localExecutor(TASKS, cache);
  const execute: Executor['execute'] = async (job) => {
    const reply = await local.execute(job);
    const { task, inputs } = job.fingerprint;
    if (task === 'ingest/scenario-piece' && 'outputs' in reply) {
      const bulk = [(inputs as { file: string }).file, reply.outputs.rows];
      await Promise.all(bulk.map((id) => cache.store.remove(artifactPath(id))));
    }
    return reply;
  };
  return { cache, executor: { ...local, execute } };
}
