import { parquetMetadata, parquetReadObjects, type SchemaElement } from 'hyparquet';
import type { Cell, ColumnType, Table } from './table.js';

/** Reads a table that writeParquet wrote. */
export async function readParquet(bytes: Uint8Array): Promise<Table> {
  const file = new Uint8Array(bytes).buffer;
  const columns = Object.fromEntries(
    parquetMetadata(file)
      .schema.slice(1)
      .map((element) => [element.name, typeOf(element)]),
  );
  const rows: Record<string, Cell | Date>[] = await parquetReadObjects({ file });
  const plain = (cell: Cell | Date) => (cell instanceof Date ? cell.toISOString().slice(0, 10) : (cell ?? null));
  return {
    columns,
    rows: rows.map((row) => Object.fromEntries(Object.keys(columns).map((name) => [name, plain(row[name])]))),
  };
}

function typeOf({ type, converted_type }: SchemaElement): ColumnType {
  if (converted_type === 'DATE') return 'date';
  return type === 'BYTE_ARRAY' ? 'text' : type === 'INT32' ? 'integer' : 'number';
}
