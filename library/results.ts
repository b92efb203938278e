import { resolve } from 'node:path';
import { InputError, suggest } from '../errors.js';
import { type RowOf, TABLE_NAMES, type TableName } from '../schemas/tables.js';
import { Results as Published } from '../stages/results/open.js';

/** A row of a result table. A date is YYYY-MM-DD, and an empty cell is null. */
export type Row<Name extends TableName> = { study: string; as_of: string | null; case: string } & RowOf<Name>;

/** One published run of a study. */
export interface Results {
  /** The absolute path of the folder that holds report.html, manifest.json and tables/. */
  readonly folder: string;
  readonly study: string;
  /** YYYY-MM-DD, or null for a study with no date. */
  readonly asOf: string | null;
  /** The tables that this run published. */
  readonly tables: readonly TableName[];
  /** The rows whose cells equal those of `where`; by default, every row of every case. */
  table<Name extends TableName>(name: Name, where?: Partial<Row<Name>>): Promise<Row<Name>[]>;
}

/** Opens the folder that a run published, or a folder above it that holds no other result. */
export async function openResults(folder: string): Promise<Results> {
  const published = new Published(resolve(folder));
  const { study, as_of, tables } = published.manifest;
  return {
    folder: published.folder,
    study,
    asOf: as_of,
    tables: TABLE_NAMES.filter((name) => name in tables),
    async table<Name extends TableName>(name: Name, where: Partial<Row<Name>> = {}) {
      const { columns, rows } = await published.table(name);
      const tests = Object.entries(where).filter(([, wanted]) => wanted !== undefined);
      for (const [column] of tests) {
        if (Object.hasOwn(columns, column)) continue;
        throw new InputError(`The table ${name} has no column "${column}". ${suggest(column, Object.keys(columns))}`);
      }
      return rows.filter((row) => tests.every(([column, wanted]) => row[column] === wanted)) as Row<Name>[];
    },
  };
}
