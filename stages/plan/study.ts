import type { Outputs } from '../../engine/graph.js';
import { formatDate, type Month, monthOf } from '../../schemas/calendar.js';
import type { Stage } from '../../schemas/stages.js';
import { RUN_COLUMNS, TABLE_NAMES, TABLES, type TableName } from '../../schemas/tables.js';
import { BASE, type LoadedStudy } from '../study/load.js';
import { planCase } from './case.js';
import { planHistory } from './inputs.js';
import { emptyPlan, type Plan, Scope } from './scope.js';

export interface PlannedStudy extends Plan {
  asOf?: Month;
}

export async function planStudy(loaded: LoadedStudy, until: Stage, read: Plan['read']): Promise<PlannedStudy> {
  const plan = emptyPlan(loaded.files, until, read);
  // Results are filed under the base case's date, whichever cases run.
  const { study } = loaded.base;
  const history = await planHistory(new Scope(plan, BASE, { silent: true }), study);
  for (const chosen of loaded.cases) await planCase(new Scope(plan, chosen.name), chosen);
  return { ...plan, asOf: history?.last ?? (study.as_of ? monthOf(study.as_of) : undefined) };
}

export type EncodedTable = Outputs<{ parquet: Uint8Array; csv: Uint8Array; rows: number }>;

/** Encoding the tables is a task like any other, so that a cached run only copies bytes. */
export function planTables(
  { graph, parts, asOf }: PlannedStudy,
  study: string,
  pages: 1 | 2 = 2,
): Map<TableName, EncodedTable> {
  const tables = new Map<TableName, EncodedTable>();
  for (const table of TABLE_NAMES) {
    const own = parts.filter((part) => part.table === table);
    if (own.length === 0) continue;
    const settings = {
      columns: Object.entries({ ...RUN_COLUMNS, ...TABLES[table] }),
      study,
      pages,
      as_of: asOf === undefined ? null : formatDate(asOf),
      cases: own.map((part) => part.case),
    };
    const place = { stage: 'publish', label: `table ${table}` };
    tables.set(table, graph.add('publish/table', place, settings, { parts: own.map(({ rows }) => rows) }));
  }
  return tables;
}
