import { join } from 'node:path';
import { formatMonth } from '../../schemas/calendar.js';
import { recordOf } from '../../schemas/records.js';
import { STAGES, type Stage } from '../../schemas/stages.js';
import { CODE } from '../build-info.js';
import { diskFor } from '../disk.js';
import { requireFolder } from '../folders.js';
import { planPage } from '../plan/page.js';
import { planStudy, planTables } from '../plan/study.js';
import { assemble } from '../results/assemble.js';
import { install, requireReplaceable } from '../results/install.js';
import type { Manifest } from '../results/manifest.js';
import { recover } from '../results/recovery.js';
import { type CaseSummary, summarise } from '../results/summary.js';
import { loadStudy, type Selection } from '../study/load.js';
import { inWorkspace, type ProgressEvent, type WorkOptions, type Workspace } from '../workspace.js';

export interface RunOptions extends Selection, WorkOptions {
  until?: Stage;
  out?: string;
  /** The version of the Parquet data pages. */
  parquetPages?: 1 | 2;
}

export interface RunReport {
  /** The folder that was published. */
  results: string;
  /** `seconds` is summed over a stage's tasks. */
  stages: Record<string, { ran: number; cached: number; seconds: number }>;
  manifest: Manifest;
  cases: CaseSummary[];
}

/** An experiment must never replace a production quarter. */
export const outOf = ({ out, set, cases, until }: RunOptions): string =>
  out ?? (set?.length || cases?.length || until ? 'drafts' : 'results');

/** Computes what the cache lacks, and publishes the study's tables. */
export async function runStudy(file: string, options: RunOptions = {}): Promise<RunReport> {
  const loaded = loadStudy(file, options);
  const { name } = loaded.base.study;
  const out = outOf(options);
  for (const folder of [out, join(out, name)]) requireFolder(folder, '--out');
  if (options.parquetPages === 1) await (await import('../../formats/write-parquet-v1.js')).loadParquetjs();
  recover(out);

  const stages = recordOf([...STAGES, 'publish'], () => ({ ran: 0, cached: 0, seconds: 0 }));
  const listener = (event: ProgressEvent) => {
    if (event.type !== 'planned' && event.type !== 'skipped') {
      const tally = stages[event.node.stage];
      tally[event.type === 'cached' ? 'cached' : 'ran']++;
      tally.seconds = Number((tally.seconds + event.seconds).toFixed(3));
    }
    options.listener?.(event);
  };

  return inWorkspace({ ...options, listener }, async (workspace) => {
    const { scheduler, workers } = workspace;
    const plan = await planStudy(loaded, options.until ?? 'report', (ref) => scheduler.read(ref));
    const tables = planTables(plan, name, options.parquetPages);
    const date = plan.asOf === undefined ? 'undated' : formatMonth(plan.asOf);
    const results = join(out, name, date);
    requireFolder(results, '--out');
    requireReplaceable(results);

    planPage(plan, loaded, tables, out);
    listener({ type: 'planned', nodes: plan.graph.nodes, workers, disk: diskFor(plan.graph.nodes, options.cache) });
    await scheduler.complete(plan.graph.nodes);
    const { manifest, files } = await assemble(loaded, plan, tables);
    const cases = await Promise.all(loaded.cases.map((chosen) => summarise(plan, chosen)));
    await logRun(workspace, name, Boolean(options.set?.length));
    options.signal?.throwIfAborted();
    install(out, name, date, files);
    return { results, stages, manifest, cases };
  });
}

/** `status` compares with the study as it last ran from its file, which an experiment must not displace. */
async function logRun({ cache, scheduler }: Workspace, study: string, experiment: boolean): Promise<void> {
  const previous = await cache.readRunLog(study);
  if (previous && experiment) return;
  const keys = { ...previous?.keys };
  for (const [{ label }, key] of scheduler.keys) keys[label] = key;
  const log = { keys, code: CODE };
  if (JSON.stringify(log) !== JSON.stringify(previous)) await cache.writeRunLog(study, log);
}
