import { decode } from '../engine/artifact.js';
import { type Cache, MissingArtifact } from '../engine/cache.js';
import type { RunLog } from '../engine/fingerprint.js';
import { type Node, Ref } from '../engine/graph.js';
import type { Reason } from '../engine/reasons.js';
import type { Scheduler } from '../engine/scheduler.js';
import { leavesOf } from '../engine/tree.js';
import { listed } from '../errors.js';
import type { RowOf } from '../schemas/tables.js';
import { describeHistoryChanges, historyChanges } from './diff/history.js';
import type { InputFile } from './study/load.js';

interface Context {
  cache: Cache;
  scheduler: Scheduler;
  log?: RunLog;
  files: Map<string, InputFile>;
}

/** Why a task would run, in the user's words. */
export async function explain(node: Node, reasons: readonly Reason[], context: Context): Promise<string[]> {
  const inputs = leavesOf(node.inputs);
  const sentence = (reason: Reason): string => {
    switch (reason.kind) {
      case 'new':
        return context.log ? 'it is new' : 'the study has not run with this cache';
      case 'evicted':
        return 'its last result is no longer in the cache';
      case 'code':
        return `the code changed${reason.parts.length > 0 ? `: ${listed(reason.parts)}` : ''}`;
      case 'setting':
        return `${reason.path}: ${JSON.stringify(reason.before) ?? 'unset'} -> ${JSON.stringify(reason.after) ?? 'unset'}`;
      case 'input': {
        const ref = inputs.get(reason.path);
        const file = [...context.files].find(([, input]) => input.ref === ref);
        return file ? `${file[0]} changed` : `its input changed: ${reason.path.split('.')[0]}`;
      }
    }
  };
  const sentences = [...new Set(reasons.map(sentence))];
  return node.task === 'ingest/history' && reasons.length > 0
    ? [...sentences, ...(await newsIn(node, context))]
    : sentences;
}

/** How the aligned history differs from the last run's. */
async function newsIn(node: Node, { cache, scheduler, log }: Context): Promise<string[]> {
  const key = log?.keys[node.label];
  const last = key === undefined ? undefined : await cache.readRecord(key);
  if (!last || 'failure' in last) return [];
  try {
    const before = (await decode(await cache.readArtifact(last.outputs.rows))) as RowOf<'history'>[];
    const after = await scheduler.read(new Ref<RowOf<'history'>[]>({ node, output: 'rows' }));
    const news = describeHistoryChanges(historyChanges(before, after));
    return news.length > 0 ? news : ['the series that it gives are the same'];
  } catch (error) {
    if (error instanceof MissingArtifact) return [];
    throw error;
  }
}
