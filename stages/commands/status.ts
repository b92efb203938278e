import type { Cache } from '../../engine/cache.js';
import { type Node, upstreamOf } from '../../engine/graph.js';
import { type Forecast, preview } from '../../engine/preview.js';
import { Scheduler } from '../../engine/scheduler.js';
import { recordOf } from '../../schemas/records.js';
import { STAGES } from '../../schemas/stages.js';
import { CODE } from '../build-info.js';
import { type DiskEstimate, diskFor } from '../disk.js';
import { planPage } from '../plan/page.js';
import { planStudy, planTables } from '../plan/study.js';
import { Explainer } from '../status/explain.js';
import { isRehearsed, rehearsalOn } from '../status/rehearsal.js';
import { type LoadedStudy, loadStudy } from '../study/load.js';
import { withCache } from '../workspace.js';
import { outOf, type RunOptions } from './run.js';

export type Tally = Record<Forecast['state'], number>;

export interface Status {
  stages: Record<string, Tally>;
  /** The tasks that are not known to be cached. */
  tasks: { stage: string; label: string; state: Forecast['state']; reasons: string[] }[];
  /** For the tasks that are not known to be cached. */
  disk: DiskEstimate;
  /** A box for each kind of task in each case and in its backtest, with the boxes that feed it. */
  graph: { scope: string; task: string; tally: Tally; after: number[] }[];
}

/** What `run` would do, and why. It writes nothing. */
export async function statusOf(file: string, options: RunOptions = {}): Promise<Status> {
  const loaded = loadStudy(file, options);
  return withCache(options, (cache) => statusIn(cache, loaded, options));
}

async function statusIn(cache: Cache, loaded: LoadedStudy, options: RunOptions): Promise<Status> {
  const { name } = loaded.base.study;
  const scheduler = new Scheduler({ ...rehearsalOn(cache.store), code: CODE });
  const plan = await planStudy(loaded, options.until ?? 'report', (ref) => scheduler.read(ref));
  planPage(plan, loaded, planTables(plan, name, options.parquetPages), outOf(options));
  const log = await cache.readRunLog(name);
  const forecasts = await preview(plan.graph.nodes, { cache, code: CODE, log, scheduler, cheap: isRehearsed });

  const tasks: Status['tasks'] = [];
  const explainer = new Explainer(forecasts, { cache, scheduler, log, loaded });
  for (const { node, state } of forecasts.filter((forecast) => forecast.state !== 'cached')) {
    const because = await explainer.explain(node);
    tasks.push({ stage: node.stage, label: node.label, state, reasons: because });
  }
  const stages = recordOf([...STAGES, 'publish'], (stage) =>
    tallyOf(forecasts.filter(({ node }) => node.stage === stage)),
  );
  const uncached = forecasts.flatMap(({ node, state }) => (state === 'cached' ? [] : node));
  return { stages, tasks, disk: diskFor(uncached, options.cache), graph: boxesOf(plan.graph.nodes, forecasts) };
}

function tallyOf(forecasts: readonly Forecast[]): Tally {
  const tally = { run: 0, waiting: 0, cached: 0 };
  for (const { state } of forecasts) tally[state]++;
  return tally;
}

function boxesOf(nodes: readonly Node[], forecasts: readonly Forecast[]): Status['graph'] {
  const scopeOf = ({ label }: Node) => label.slice(0, Math.max(0, label.indexOf(': '))).replace(/ \d{4}-\d\d$/, '');
  const idOf = (node: Node) => `${scopeOf(node)} ${node.task}`;
  const ids = [...new Set(nodes.map(idOf))];
  return ids.map((id) => {
    const members = nodes.filter((node) => idOf(node) === id);
    return {
      scope: scopeOf(members[0]),
      task: members[0].task,
      tally: tallyOf(forecasts.filter(({ node }) => idOf(node) === id)),
      after: [...new Set(members.flatMap(upstreamOf).map((node) => ids.indexOf(idOf(node))))],
    };
  });
}
