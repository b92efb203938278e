import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const PAPER_STUDY = 'pipelines/fund-of-funds.yaml';

/** Runs a program to its end, and gives its output and its wall time in seconds. */
export function timed(program, args, cwd = ROOT) {
  const started = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${error?.message ?? stderr}`);
  return { stdout, stderr, wall: (performance.now() - started) / 1000 };
}

const REPORT_MEMORY = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));`;

/** `keelson run` on two workers, with its peak resident memory in bytes. */
export function keelson(project, ...args) {
  const command = [
    '--import',
    REPORT_MEMORY,
    join(ROOT, 'dist/cli/main.js'),
    'run',
    ...args,
    '--workers',
    '2',
    '--json',
  ];
  const { stdout, stderr, wall } = timed(process.execPath, command, project);
  return { ...JSON.parse(stdout), wall, peak: 1024 * Number(/peak (\d+)/.exec(stderr)[1]) };
}

const newFolder = () => mkdtempSync(join(tmpdir(), 'keelson-bench-'));
const remove = (folder) => rmSync(folder, { recursive: true, force: true });

/** Lends `work` an empty folder until its promise settles. */
export async function inScratch(work) {
  const scratch = newFolder();
  try {
    return await work(scratch);
  } finally {
    remove(scratch);
  }
}

/** Lends `work` a copy of the shipped studies, with an empty cache. */
export function inProject(work) {
  const project = newFolder();
  try {
    for (const folder of ['data', 'pipelines']) cpSync(join(ROOT, folder), join(project, folder), { recursive: true });
    return work(project);
  } finally {
    remove(project);
  }
}

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export const seconds = (value) => `${value.toFixed(value < 1 ? 3 : 1)} s`;

/** Prints a figure beside its target, and fails the run if it misses. */
export function report(
  what,
  figure,
  { atLeast = Number.NEGATIVE_INFINITY, atMost = Number.POSITIVE_INFINITY },
  detail,
) {
  const met = figure >= atLeast && figure <= atMost;
  const target = Number.isFinite(atLeast) ? `at least ${atLeast}` : Number.isFinite(atMost) ? `at most ${atMost}` : '';
  const verdict = target && `${met ? 'met' : 'MISSED'}: ${target}`;
  console.log(`  ${what.padEnd(44)} ${figure.toFixed(2).padStart(7)}  ${verdict.padEnd(20)} ${detail}`);
  if (!met) process.exitCode = 1;
}
