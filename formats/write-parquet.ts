import type { SchemaElement } from 'hyparquet';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { DAY_MS } from './dates.js';
import type { ColumnType, Table } from './table.js';

const PHYSICAL: Record<ColumnType, Partial<SchemaElement>> = {
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  number: { type: 'DOUBLE' },
  integer: { type: 'INT32' },
  date: { type: 'INT32', converted_type: 'DATE' },
};

/** Flat, Snappy-compressed, and plain or dictionary encoded: the Parquet that every BI tool reads. */
export function writeParquet({ columns, rows }: Table): Uint8Array {
  const typed = Object.entries(columns);
  const buffer = parquetWriteBuffer({
    codec: 'SNAPPY',
    schema: [
      { name: 'root', num_children: typed.length },
      ...typed.map(([name, type]): SchemaElement => ({ name, repetition_type: 'OPTIONAL', ...PHYSICAL[type] })),
    ],
    columnData: typed.map(([name, type]) => ({
      name,
      data: rows.map(({ [name]: cell }) => (type === 'date' && cell !== null ? Date.parse(`${cell}`) / DAY_MS : cell)),
    })),
  });
  return new Uint8Array(buffer);
}

export type Numbers = Int32Array | Float64Array;

/** The same Parquet for long columns with no nulls. */
export function writeColumns(columns: Record<string, Numbers | string[]>): Uint8Array {
  const typeOf = (data: Numbers | string[]) =>
    PHYSICAL[Array.isArray(data) ? 'text' : data instanceof Int32Array ? 'integer' : 'number'];
  const named = Object.entries(columns);
  const buffer = parquetWriteBuffer({
    codec: 'SNAPPY',
    schema: [
      { name: 'root', num_children: named.length },
      ...named.map(([name, data]): SchemaElement => ({ name, repetition_type: 'REQUIRED', ...typeOf(data) })),
    ],
    columnData: named.map(([name, data]) => ({
      name,
      data,
      ...(!Array.isArray(data) && { encoding: 'PLAIN' as const }),
    })),
  });
  return new Uint8Array(buffer);
}
