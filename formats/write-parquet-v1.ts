import { InputError } from '../errors.js';
import type { ColumnType, Table } from './table.js';
import { writeParquet } from './write-parquet.js';

const TYPES: Record<ColumnType, string> = { text: 'UTF8', number: 'DOUBLE', integer: 'INT32', date: 'DATE' };

/** The same table with version-1 data pages, which some older connectors need. */
export async function writeParquetV1(table: Table): Promise<Uint8Array> {
  const parquet = await loadParquetjs();
  // parquetjs refuses a table with no rows, which has no pages of either version.
  if (table.rows.length === 0) return writeParquet(table);
  const typed = Object.entries(table.columns);
  const schema = new parquet.ParquetSchema(
    Object.fromEntries(
      typed.map(([name, type]) => [name, { type: TYPES[type], optional: true, compression: 'SNAPPY' }]),
    ),
  );
  const pieces: Uint8Array[] = [];
  const collect = async (bytes: Uint8Array) => void pieces.push(bytes);
  const envelope = new parquet.ParquetEnvelopeWriter(schema, collect, async () => {}, 0, { useDataPageV2: false });
  const writer = new parquet.ParquetWriter(schema, envelope, { rowGroupSize: 16_384 });
  for (const row of table.rows) {
    const present = typed.filter(([name]) => row[name] !== null);
    await writer.appendRow(
      Object.fromEntries(present.map(([name, type]) => [name, type === 'date' ? new Date(`${row[name]}`) : row[name]])),
    );
  }
  await writer.close();
  return Buffer.concat(pieces);
}

export async function loadParquetjs() {
  try {
    return (await import('parquetjs')).default;
  } catch {
    throw new InputError(
      '--parquet-pages 1 needs the optional package parquetjs, which is not installed or did not build. ' +
        "Run `npm install parquetjs@0.11.2` in Keelson's folder, or leave the flag out.",
    );
  }
}
