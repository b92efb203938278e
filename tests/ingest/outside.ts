import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { localExecutor } from '../../engine/executor.js';
import type { CodeIndex } from '../../engine/fingerprint.js';
import { folderStore } from '../../engine/folder-store.js';
import { Ref } from '../../engine/graph.js';
import { Scheduler } from '../../engine/scheduler.js';
import { InputError } from '../../errors.js';
import type { Paths } from '../../finance/chunks.js';
import type { Problem } from '../../schemas/problems.js';
import { mapValues } from '../../schemas/records.js';
import { study as schema } from '../../schemas/study.js';
import { importedWorld } from '../../stages/plan/imported.js';
import { emptyPlan, Scope } from '../../stages/plan/scope.js';
import type { StudyWith } from '../../stages/plan/world.js';
import { rehearsalOn } from '../../stages/status/rehearsal.js';
import { DiskFile } from '../../stages/study/disk-file.js';
import { TASKS } from '../../stages/tasks.js';
import type { Content } from './readers.js';

const folder = mkdtempSync(join(tmpdir(), 'keelson-test-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** Plans and runs the reading of some scenario files in memory. `pieceBytes` cuts them as if they were large. */
async function imported(file: object, contents: Record<string, Content>, settings: Imported) {
  const { pieceBytes, asStatus, stride, reading, study: sections, ...sizes } = settings;
  const files = new Map(
    Object.keys(contents).map((path) => {
      writeFileSync(join(folder, path), contents[path]);
      const content = new DiskFile(join(folder, path), pieceBytes);
      return [path, { content, ref: new Ref<Uint8Array>(content) }];
    }),
  );
  const [step, own] = stride ? ['quarter', 'month'] : [];
  const given = { ...file, step: own ?? 'year', ...reading };
  const study = schema.parse({ name: 'outside', scenarios: { ...sizes, step, file: given }, ...sections });
  const { cache, executor } = rehearsalOn(folderStore(folder));
  const plain = localExecutor(TASKS, cache);
  const code = mapValues(TASKS, () => ({ hash: '' })) as unknown as CodeIndex;
  const scheduler = new Scheduler({ cache, executor: asStatus ? executor : plain, code });
  const plan = emptyPlan(files, 'ingest', (ref) => scheduler.read(ref));
  const reject = (problems: Problem[]) => new InputError(problems[0].message);
  const section = study.scenarios as StudyWith<'scenarios'>['scenarios'];
  const scope = new Scope(plan, 'base');
  const world = await importedWorld(scope, { ...study, scenarios: section }, section.file ?? '', undefined, reject);
  const paths: Record<string, Paths> = {};
  for (const { chunk, returns, claim, liability } of asStatus
    ? []
    : [...world.chunks('train'), ...world.chunks('test')]) {
    for (const [name, ref] of Object.entries({ ...returns, claim, liability }))
      if (ref) paths[`${chunk.sample}.${chunk.first}.${name}`] = await plan.read(ref);
  }
  return { assets: world.assets, counts: world.counts, paths, nodes: plan.graph.nodes, cache, scheduler };
}

interface Imported {
  pieceBytes?: number;
  /** Only plans, as `status` does. */
  asStatus?: boolean;
  /** Whether the file's months are compounded to quarters. */
  stride?: boolean;
  reading?: object;
  study?: object;
  chunk_size?: number;
  test?: number;
}

export const scenarios = (content: Content, settings: Imported = {}) =>
  imported({ file: 'all.csv' }, { 'all.csv': content }, settings);

export const wide = (content: Content, reading: object, settings: Imported = {}, other = content) =>
  imported({ assets: { a: 'a.csv', b: 'b.csv' } }, { 'a.csv': content, 'b.csv': other }, { ...settings, reading });
