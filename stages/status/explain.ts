import { decode } from '../../engine/artifact.js';
import { type Cache, MissingArtifact } from '../../engine/cache.js';
import type { RunLog } from '../../engine/fingerprint.js';
import { type Node, Ref } from '../../engine/graph.js';
import type { Forecast } from '../../engine/preview.js';
import type { Reason } from '../../engine/reasons.js';
import type { Scheduler } from '../../engine/scheduler.js';
import { leavesOf } from '../../engine/tree.js';
import { listed } from '../../errors.js';
import type { RowOf } from '../../schemas/tables.js';
import { describeHistoryChanges, historyChanges } from '../diff/history.js';
import { piecesOf } from '../study/disk-file.js';
import type { LoadedStudy } from '../study/load.js';
import { describeSettings } from './settings.js';

interface Context {
  cache: Cache;
  scheduler: Scheduler;
  log?: RunLog;
  loaded: LoadedStudy;
}

/** Says why a task would run, in the user's words. */
export class Explainer {
  private readonly forecasts: Map<Node, Forecast>;
  private readonly told = new Map<Node, Promise<string[]>>();

  constructor(
    forecasts: readonly Forecast[],
    private readonly context: Context,
  ) {
    this.forecasts = new Map(forecasts.map((forecast) => [forecast.node, forecast]));
  }

  explain(node: Node): Promise<string[]> {
    const sentences = this.told.get(node) ?? this.compose(node);
    this.told.set(node, sentences);
    return sentences;
  }

  private async compose(node: Node): Promise<string[]> {
    const found = this.forecasts.get(node)?.reasons ?? [];
    const [reasons, sentences] = node.task === 'report/page' ? aboutPage(found) : [found, []];
    const inputs = leavesOf(node.inputs);
    for (const reason of reasons) {
      if (reason.kind === 'input') sentences.push(...(await this.aboutInput(inputs.get(reason.path))));
      else if (reason.kind !== 'setting') sentences.push(sentenceFor(reason, this.context));
    }
    const settings = reasons.filter((reason) => reason.kind === 'setting');
    sentences.push(...describeSettings(settings, this.context.loaded));
    if (node.task === 'ingest/history' && reasons.length > 0) sentences.push(...(await newsIn(node, this.context)));
    return [...new Set(sentences)];
  }

  private async aboutInput(ref?: Ref): Promise<string[]> {
    if (!ref) return ['it has lost an input'];
    if (!('node' in ref.source)) return [`${await fileBehind(ref, this.context.loaded)} changed`];
    // A changed task that a draft or a stopped run has already cached is not listed, so its reasons are passed on.
    const { node } = ref.source;
    const maker = this.forecasts.get(node);
    const unlisted =
      maker?.state === 'cached' && maker.reasons.every(({ kind }) => kind !== 'new' && kind !== 'evicted');
    const causes = unlisted ? await this.explain(node) : [];
    return causes.length > 0 ? causes : [`its input changed: ${workOf(node)}`];
  }
}

/** A task's label, less its case, date, chunk or piece. */
const workOf = ({ label }: Node) => label.replace(/^.*: |, (piece|(from )?(train|test) scenarios) .*$/g, '');

async function fileBehind(ref: Ref, { files }: LoadedStudy): Promise<string> {
  for (const [path, input] of files) {
    if ((await piecesOf(input.ref)).some((piece) => piece.ref === ref)) return path;
  }
  return 'a file';
}

/** Words the changes that are the page's own, and hands back the reasons that any task could have. */
function aboutPage(reasons: Reason[]): [others: Reason[], sentences: string[]] {
  const partOf = (reason: Reason) => ('path' in reason ? reason.path.split('.')[0] : '');
  const has = (part: string) => reasons.some((reason) => partOf(reason) === part);
  const others = reasons.filter((reason) => !['study', 'cases', 'facts', 'previous'].includes(partOf(reason)));
  // These hold the study's keys, with their values already as text.
  const sentences = reasons.flatMap((reason) =>
    reason.kind === 'setting' && ['study', 'cases'].includes(partOf(reason))
      ? `${reason.path.replace(/^study\./, '')}: ${reason.before ?? 'unset'} -> ${reason.after ?? 'unset'}`
      : [],
  );
  if (has('facts') && sentences.length === 0) sentences.push('the cases that it shows changed');
  if (has('previous')) sentences.push('the earlier result that it is compared with changed');
  return [others, sentences];
}

function sentenceFor(reason: Exclude<Reason, { kind: 'input' | 'setting' }>, { log }: Context): string {
  switch (reason.kind) {
    case 'new':
      return log ? 'it is new' : 'no run of the study has finished with this cache';
    case 'evicted':
      return 'its last result is no longer in the cache';
    case 'code':
      return `the code changed${reason.parts.length > 0 ? `: ${listed(reason.parts)}` : ''}`;
  }
}

/** How the aligned history differs from the last run's. */
async function newsIn(node: Node, { cache, scheduler, log }: Context): Promise<string[]> {
  const key = log?.keys[node.label];
  const last = key === undefined ? undefined : await cache.readRecord(key);
  if (!last || 'failure' in last) return [];
  try {
    const before = decode(await cache.readArtifact(last.outputs.rows)) as RowOf<'history'>[];
    const after = await scheduler.read(new Ref<RowOf<'history'>[]>({ node, output: 'rows' }));
    const news = describeHistoryChanges(historyChanges(before, after));
    return news.length > 0 ? news : ['the series that it gives are the same'];
  } catch (error) {
    if (error instanceof MissingArtifact) return [];
    throw error;
  }
}
