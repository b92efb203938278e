import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Ref } from '../../engine/graph.js';
import type { Scheduler } from '../../engine/scheduler.js';
import { InputError } from '../../errors.js';
import { byScenario, type Paths } from '../../finance/chunks.js';
import { blend } from '../../finance/optimizers/blend.js';
import { type Numbers, writeColumns } from '../../formats/write-parquet.js';
import { planCase, subjectsOf } from '../plan/case.js';
import type { Subject } from '../plan/evaluation.js';
import { emptyPlan, type Plan, Scope } from '../plan/scope.js';
import type { PlannedChunk } from '../plan/world.js';
import type { LoadedStudy } from '../study/load.js';

/** Writes a case's scenarios and outcomes under `folder`, a file for each chunk, and holds only one in memory. */
export async function exportScenarios({ cases: [chosen], files }: LoadedStudy, folder: string, scheduler: Scheduler) {
  const read: Plan['read'] = (ref) => scheduler.read(ref);
  const plan = emptyPlan(files, 'optimize', read);
  const { world, judged } = await planCase(new Scope(plan, chosen.name), chosen);
  if (!world || world.counts.train === 0)
    throw new InputError(`The case ${chosen.name} has no scenarios to export. Add the section \`scenarios\`.`);
  const subjects = judged ? subjectsOf(judged) : [];

  for (const sample of ['train', 'test'] as const) {
    const outcomes = subjects.map((subject) => judged?.evaluation.outcomes(sample, subject.grids) ?? []);
    for (const [i, planned] of [...world.chunks(sample)].entries()) {
      const write = (table: string, columns: Parameters<typeof writeColumns>[0]) => {
        const partition = join(folder, table, `sample=${sample}`);
        mkdirSync(partition, { recursive: true });
        writeFileSync(join(partition, `part-${`${i}`.padStart(5, '0')}.parquet`), writeColumns(columns));
      };
      write('scenarios', await scenarioColumns(planned, world.horizon.periods, read));
      const own = outcomes.map((chunks) => chunks[i]);
      if (subjects.length > 0) write('outcomes', await outcomeColumns(planned, subjects, own, read));
      for (const ref of [...Object.values(planned.returns), planned.claim]) {
        if (ref && 'node' in ref.source) await scheduler.discard(ref.source.node);
      }
    }
  }
  return world.counts;
}

/** The columns of a scenario file. */
async function scenarioColumns(
  { chunk, returns, claim, liability }: PlannedChunk,
  periods: number,
  read: Plan['read'],
) {
  const counted = (of: (row: number) => number) =>
    Int32Array.from({ length: chunk.scenarios * periods }, (_, row) => of(row));
  const columns: Record<string, Numbers> = {
    scenario: counted((row) => chunk.first + Math.floor(row / periods) + 1),
    period: counted((row) => (row % periods) + 1),
  };
  const variables: [string, Ref<Paths> | undefined][] = [
    ...Object.entries(returns),
    ['claim', claim],
    ['liability_value', liability],
  ];
  for (const [name, ref] of variables) if (ref) columns[name] = byScenario(await read(ref), periods);
  return columns;
}

/** `outcomes` is [subject][grid]. */
async function outcomeColumns(
  { chunk }: PlannedChunk,
  subjects: Subject[],
  outcomes: Ref<Float64Array[]>[][],
  read: Plan['read'],
) {
  const named = await Promise.all(
    subjects.map(async ({ label, grids, weights }, i): Promise<[string, Float64Array][]> => {
      const own = (await Promise.all(outcomes[i].map(read))).flat();
      return weights
        ? [[label, blend(own, await read(weights))]]
        : grids[0].strategies.map(({ name }, j) => [name, own[j]]);
    }),
  );
  const all = named.flat();
  const surplus = new Float64Array(all.length * chunk.scenarios);
  for (const [i, [, values]] of all.entries()) surplus.set(values, i * chunk.scenarios);
  return {
    strategy: all.flatMap(([name]) => Array<string>(chunk.scenarios).fill(name)),
    scenario: Int32Array.from(surplus, (_, row) => chunk.first + (row % chunk.scenarios) + 1),
    surplus,
  };
}
