import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { type Ended, Project, ROOT, type Run, STUDY } from './rig.js';

const RICHER = { ...STUDY, fund: { capital: 120 } };
const [clean, earlier] = [new Project(), new Project(RICHER)];
let first: Run;
beforeAll(async () => {
  first = await clean.run();
  await earlier.run('--cache', clean.copy().path('.keelson-cache'));
});

interface Mishap {
  kind: 'kill' | 'interrupt' | 'exit' | 'full';
  thread: 'main' | 'worker';
  path: string;
  after: number;
}

function suffer(project: Project, mishap: Mishap, ...args: string[]): Promise<Ended> {
  const { program } = project;
  project.program = ['--require', join(ROOT, 'tests/cli/mishap.cjs'), ...program];
  project.env = { MISHAP: JSON.stringify(mishap) };
  const ended = project.keelson('run', 'study.yaml', '--workers', '1', ...args);
  project.program = program;
  return ended;
}

/** An earlier result of the same quarter, and an empty cache. */
const aboutToRerun = () => earlier.copy().study(STUDY);

/** Whatever `results/*` matches. */
const visible = (project: Project) => project.files('results/tiny');

async function expectRecovery(project: Project, ...args: string[]): Promise<Run> {
  const run = await project.run(...args);
  expect(visible(project)).toEqual(visible(clean));
  return run;
}

test('after SIGKILL at random moments, the next run equals a clean one', async () => {
  const project = aboutToRerun();
  for (const [i, after] of fc.sample(fc.noBias(fc.integer({ min: 1, max: 25 })), { seed: 1, numRuns: 4 }).entries()) {
    const { code } = await suffer(project, { kind: 'kill', thread: i % 2 ? 'main' : 'worker', path: 'cache', after });
    expect(code).toBeNull();
    expect(visible(project)).toEqual(visible(earlier));
  }
  await project.output('verify');
  expect((await expectRecovery(project)).ran).toBeLessThan(first.ran);
});

test.each([
  ['writing its files', { path: 'tables', after: 3 }],
  ['moving the old result aside', { path: 'replaced', after: 0 }],
  ['moving the new result in', { path: 'staging\\S* results/tiny', after: 1 }],
  ['clearing up', { path: 'replaced', after: 1 }],
])('a run that is killed while %s shows no half-written result', async (_, moment) => {
  const project = aboutToRerun();
  const cache = ['--cache', clean.path('.keelson-cache')];
  expect((await suffer(project, { kind: 'kill', thread: 'main', ...moment }, ...cache)).code).toBeNull();
  expect([visible(earlier), visible(clean), {}]).toContainEqual(visible(project));
  await expectRecovery(project, ...cache);
});

test('Ctrl-C stops a task that would never end, and keeps the finished work', async () => {
  const project = aboutToRerun();
  const { code, stderr } = await suffer(project, { kind: 'interrupt', thread: 'worker', path: 'arrow', after: 30 });
  expect(code).toBe(130);
  expect(stderr).toMatch(/Stopped\. Finished work is kept.*\n$/);
  expect(visible(project)).toEqual(visible(earlier));
  expect((await expectRecovery(project)).stages.estimate).toMatchObject({ ran: 0, cached: 1 });
});

test('a disk that fills up under an artifact, a record or a result is named, and spoils nothing', async () => {
  const project = aboutToRerun();
  for (const [thread, path] of [
    ['worker', 'artifacts'],
    ['main', 'records'],
    ['main', 'staging'],
  ] as const) {
    const { code, stderr } = await suffer(project, { kind: 'full', thread, path, after: 8 });
    expect(code).toBe(1);
    expect(stderr).toContain('The disk is full. Make room');
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(project.files('results')).toEqual(earlier.files('results'));
  }
  await expectRecovery(project);
});

test('a dead worker thread is reported with its stage and chunk, and the next run equals a clean one', async () => {
  const project = aboutToRerun();
  const { code, stderr } = await suffer(project, { kind: 'exit', thread: 'worker', path: 'arrow', after: 24 });
  expect(code).toBe(1);
  expect(stderr).toMatch(/The simulate stage failed at "base: \w+, \w+ scenarios 1-200".*\nA worker thread died/);
  await expectRecovery(project);
});

test('two runs at once on one cache and one result both succeed, and leave it whole', async () => {
  const project = aboutToRerun();
  await Promise.all([project.run(), project.run('--workers', '2')]);
  expect(project.files('results')).toEqual(clean.files('results'));
  await project.output('verify');
});
