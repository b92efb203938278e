import type { Cell, ColumnType, Table } from '../../formats/table.js';
import { writeCsv } from '../../formats/write-csv.js';
import { writeParquet } from '../../formats/write-parquet.js';
import { writeParquetV1 } from '../../formats/write-parquet-v1.js';
import { mapValues } from '../../schemas/records.js';

interface Settings {
  /** In order, as in schemas/tables.ts. */
  columns: [name: string, type: string][];
  study: string;
  as_of: string | null;
  /** The case of each part. */
  cases: string[];
  /** The version of the Parquet data pages. */
  pages: 1 | 2;
}

export default async function table(
  { columns, study, as_of, cases, pages }: Settings,
  { parts }: { parts: Record<string, Cell>[][] },
) {
  const whole: Table = {
    columns: mapValues(Object.fromEntries(columns), (type) => type.replace('?', '') as ColumnType),
    rows: parts.flatMap((rows, i) => rows.map((row) => ({ study, as_of, case: cases[i], ...row }))),
  };
  return {
    parquet: pages === 1 ? await writeParquetV1(whole) : writeParquet(whole),
    csv: new TextEncoder().encode(writeCsv(whole)),
    rows: whole.rows.length,
  };
}
