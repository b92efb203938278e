import { readFileSync, rmSync, truncateSync, utimesSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { Project, type Run, STUDY } from './rig.js';

const CACHE = '.keelson-cache';
const RESULT = 'results/tiny/2006-12';

const warm = new Project({ ...STUDY, cases: { richer: { 'fund.capital': 120 } } });
let first: Run;
beforeAll(async () => {
  first = await warm.run();
});

const cached = (project: Project) => Object.keys(project.files(CACHE)).map((path) => `${CACHE}/${path}`);

function flip(project: Project, path: string): void {
  const bytes = readFileSync(project.path(path));
  bytes[bytes.length >> 1] ^= 1;
  project.write(path, bytes);
}

const truncate = (project: Project, path: string) =>
  truncateSync(project.path(path), readFileSync(project.path(path)).length >> 1);

test.each([
  ['a flipped bit in every artifact', /artifacts/, flip],
  ['flipped bits in some files of every kind', /runs|\/[0-4]\w\//, flip],
  ['some files of every kind cut short', /runs|\/[5-9]\w\//, truncate],
])('after %s, verify finds each and the next run equals a clean one', async (_, chosen, damage) => {
  const project = warm.copy();
  const damaged = cached(project).filter((path) => chosen.test(path));
  for (const path of damaged) damage(project, path);
  const { code, stdout } = await project.keelson('verify', '--json');
  expect(code).toBe(1);
  expect(JSON.parse(stdout)[0].faults.sort()).toEqual(
    damaged.map((path) => `${path.slice(CACHE.length + 1)} is damaged`),
  );
  const run = await project.run('--out', 'again', '--workers', '2');
  expect(run.stderr).toContain('its cached result was missing or damaged');
  expect(project.files(run.results)).toEqual(warm.files(RESULT));
});

test('verify --repair leaves a sound cache', async () => {
  const project = warm.copy();
  const [one, another] = cached(project).filter((path) => path.endsWith('.arrow'));
  flip(project, one);
  rmSync(project.path(another));
  expect(await project.output('verify', '--repair')).toMatch(/2 faults\n.*is damaged\n.*is missing\n.*now removed/);
  expect(await project.output('verify')).toContain('match their hashes');
});

test('verify names each changed, missing or added file of a result, and a rerun restores it', async () => {
  const project = warm.copy();
  flip(project, `${RESULT}/tables/risk.parquet`);
  rmSync(project.path(`${RESULT}/inputs/members.csv`));
  project.write(`${RESULT}/tables/mine.csv`, '');
  const { code, stdout } = await project.keelson('verify', 'results');
  expect(code).toBe(1);
  expect(stdout).toMatch(/members\.csv is missing\n.*risk\.parquet has changed\n.*mine\.csv is not in the manifest/);
  expect(await project.refusal('show', RESULT, 'risk')).toContain('has changed since it was published');
  await project.run();
  expect(project.files(RESULT)).toEqual(warm.files(RESULT));

  project.write(`${RESULT}/manifest.json`, project.read(`${RESULT}/manifest.json`).replace('120', '121'));
  expect((await project.keelson('verify', RESULT)).stdout).toContain('manifest.json has changed');
});

test('verify --recompute needs only the result, even a draft of one case', async () => {
  const project = warm.copy();
  const draft = await project.run('--case', 'richer', '--set', 'optimize.confidence=null', '--until', 'optimize');
  for (const path of ['study.yaml', 'history.csv', 'members.csv', CACHE])
    rmSync(project.path(path), { recursive: true });
  expect(await project.json('verify', draft.results, '--recompute', '--workers', '1')).toMatchObject([
    { recomputed: true, faults: [] },
  ]);
});

test('gc by age removes what recent runs did not use, and debris, and keeps the rest', async () => {
  const project = warm.copy().write(`${CACHE}/v1/artifacts/00/left.tmp`, 'by a killed run');
  const lastYear = new Date(Date.now() - 365 * 86_400_000);
  for (const path of cached(project)) utimesSync(project.path(path), lastYear, lastYear);
  await project.run('--case', 'base');
  const before = cached(project);
  const planned = await project.json('gc', '--older-than', '90d', '--dry-run');
  expect(cached(project)).toEqual(before);
  expect(await project.json('gc', '--older-than', '90d')).toEqual({ ...planned, dry_run: false });
  expect(cached(project)).toHaveLength(before.length - planned.removed.files);
  expect(cached(project).join()).not.toContain('left.tmp');
  expect((await project.run('--case', 'base', '--out', 'again')).ran).toBe(0);
  expect((await project.json('status', 'study.yaml')).tasks[0].label).toMatch(/^richer/);
});

test('gc by size leaves a sound cache that fits, and never touches results that lie inside it', async () => {
  const project = warm.copy();
  await project.run('--out', `${CACHE}/results`);
  await project.output('gc', '--max-size', '150kB');
  const left = Object.values(project.files(`${CACHE}/v1`)).join('').length;
  expect(left).toBeGreaterThan(0);
  expect(left).toBeLessThanOrEqual(150_000);
  expect(project.files(`${CACHE}/results`)).toEqual(warm.files('results'));
  await project.output('verify');
  expect(project.tables(await project.run('--out', 'again'))).toEqual(warm.tables(first));
});
