import { InputError, suggest } from '../../errors.js';
import type { Table } from '../../formats/table.js';
import { Results } from '../results/open.js';

export { writeCsv } from '../../formats/write-csv.js';

export function listTables(results: string): Table {
  const rows = Object.entries(new Results(results).manifest.tables).map(([table, { rows }]) => ({ table, rows }));
  return { columns: { table: 'text', rows: 'integer' }, rows };
}

/** A published table's rows that meet every `column=value`. */
export async function readTable(results: string, name: string, where: readonly string[] = []): Promise<Table> {
  const { columns, rows } = await new Results(results).table(name);
  const tests = where.map((condition) => {
    const [column, ...rest] = condition.split('=');
    if (rest.length === 0)
      throw new InputError(`--where ${condition}: expected column=value, such as --where case=base.`);
    if (!Object.hasOwn(columns, column)) {
      throw new InputError(
        `--where ${condition}: ${name} has no such column. ${suggest(column, Object.keys(columns))}`,
      );
    }
    return { column, wanted: rest.join('=') };
  });
  const meets = (cell: unknown, wanted: string) =>
    typeof cell === 'number' ? cell === Number(wanted) : (cell ?? '') === wanted;
  return { columns, rows: rows.filter((row) => tests.every(({ column, wanted }) => meets(row[column], wanted))) };
}
