import { resolve } from 'node:path';
import { stringify } from 'yaml';
import { InputError, suggest } from '../errors.js';
import { STAGES, type Stage } from '../schemas/stages.js';
import { runStudy } from '../stages/commands/run.js';
import { loadStudy as load, type Selection } from '../stages/study/load.js';
import type { ProgressEvent } from '../stages/workspace.js';
import { openResults, type Results } from './results.js';

export interface LoadOptions {
  /** Overrides by dotted key, such as `{ 'fund.capital': 240 }`. Null removes a key. */
  set?: Readonly<Record<string, unknown>>;
  /** Only these cases; the unchanged study is `base`. By default, all. */
  cases?: readonly string[];
}

export interface RunOptions {
  /** Where to publish. By default `results`, or `drafts` with `set`, `cases` or `until`. */
  out?: string;
  /** A folder, or s3://bucket/prefix. By default `.keelson-cache`. */
  cache?: string;
  /** Leaves the tasks to the workers on this Redis server, such as redis://host:6379. */
  queue?: string;
  /** Threads. By default, one a core. */
  workers?: number;
  /** Stops after this stage, and publishes the tables made so far. */
  until?: Stage;
  /** Stops the run, which rejects with the signal's reason. Finished work stays cached, and nothing is published. */
  signal?: AbortSignal;
  /** Called as each task ends. If it throws, the run stops and rejects with that error. */
  onProgress?: (progress: Progress) => void;
}

export interface Progress {
  stage: Stage | 'publish';
  /** For people to read. Its wording may change. */
  task: string;
  /** False where the task was spared, as when its result was cached. */
  computed: boolean;
  /** The tasks that have ended, with this one. */
  done: number;
  /** Null for the first few tasks, whose results shape the plan. */
  total: number | null;
}

/** A study file that has passed its checks. */
export interface Study {
  readonly name: string;
  /** The cases that a run covers. */
  readonly cases: readonly string[];
  /** Reads the study's files as they are now, computes what the cache lacks, and publishes the results. */
  run(options?: RunOptions): Promise<Results>;
}

/** Reads a study file, YAML or JSON, and checks every case. It computes and writes nothing. */
export async function loadStudy(file: string, { set = {}, cases }: LoadOptions = {}): Promise<Study> {
  const path = resolve(file);
  const selection = { set: assignmentsOf(set), cases: cases?.slice() };
  const loaded = load(path, selection);
  return {
    name: loaded.base.study.name,
    cases: loaded.cases.map(({ name }) => name),
    run: (options = {}) => run(path, selection, options),
  };
}

/** In YAML, because JSON would turn NaN into the null that removes a key. */
const assignmentsOf = (set: Readonly<Record<string, unknown>>): string[] =>
  Object.entries(set)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${stringify(value, { collectionStyle: 'flow', blockQuote: false }).trimEnd()}`);

async function run(file: string, selection: Selection, options: RunOptions): Promise<Results> {
  requireSound(options);
  const { out, cache, queue, workers, until, onProgress } = options;
  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, ...(options.signal ? [options.signal] : [])]);
  const listener = counting((progress) => {
    try {
      if (!signal.aborted) onProgress?.(progress);
    } catch (error) {
      stop.abort(error);
    }
  });
  try {
    const work = { cache, queue, workers, signal, listener, notify: () => {} };
    const report = await runStudy(file, { ...selection, ...work, out, until });
    return await openResults(report.results);
  } finally {
    // After one task fails, others may still end.
    stop.abort();
  }
}

function requireSound({ out, cache, workers, until }: RunOptions): void {
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1))
    throw new InputError(`workers: expected a whole number from 1, but found ${workers}.`);
  if (until !== undefined && !STAGES.includes(until))
    throw new InputError(`until: "${until}" is not a stage. ${suggest(`${until}`, STAGES)}`);
  if (out === '' || cache === '')
    throw new InputError(`${out === '' ? 'out' : 'cache'}: the folder's name is empty. Give a path.`);
}

function counting(tell: (progress: Progress) => void): (event: ProgressEvent) => void {
  let done = 0;
  let total: number | null = null;
  return (event) => {
    if (event.type === 'planned') total = event.nodes.length;
    else if (event.type === 'ran' || event.type === 'cached' || event.type === 'skipped') {
      const { stage, label } = event.node;
      tell({ stage: stage as Progress['stage'], task: label, computed: event.type === 'ran', done: ++done, total });
    }
  };
}
