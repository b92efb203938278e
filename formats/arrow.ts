import * as arrow from 'apache-arrow';

export type Column = Float32Array | Float64Array;

export interface Frame {
  /** Of equal length. */
  columns: Column[];
  names: string[];
  description: string;
}

const DESCRIPTION = 'keelson';

/** An Arrow IPC file of one record batch, which reads back without a copy. */
export function encodeArrow({ columns, names, description }: Frame): Uint8Array {
  const { length } = columns[0];
  if (columns.some((column) => column.length !== length)) throw new Error(`Columns differ in length: ${names}`);
  // Arrow's writer merges neighbouring views that overlap, which would lose a column that is given twice.
  const distinct = columns.map((column, i) => (column.buffer === columns[i - 1]?.buffer ? column.slice() : column));
  const children = distinct.map((data) =>
    data instanceof Float32Array
      ? arrow.makeData({ type: new arrow.Float32(), data, nullCount: 0 })
      : arrow.makeData({ type: new arrow.Float64(), data, nullCount: 0 }),
  );
  const fields = children.map(({ type }, i) => new arrow.Field(names[i], type, false));
  const batch = new arrow.RecordBatch(
    new arrow.Schema(fields, new Map([[DESCRIPTION, description]])),
    arrow.makeData({ type: new arrow.Struct(fields), length, children, nullCount: 0 }),
  );
  return arrow.RecordBatchFileWriter.writeAll([batch]).toUint8Array(true);
}

export function decodeArrow(bytes: Uint8Array): Frame {
  const [{ schema, data }] = arrow.RecordBatchReader.from(bytes).readAll();
  return {
    columns: data.children.map((child) => (child.values as Column).subarray(0, child.length)),
    names: schema.fields.map((field) => field.name),
    description: schema.metadata.get(DESCRIPTION) ?? '',
  };
}
