// Arrow IPC files of one record batch of floats. apache-arrow reads and writes the same files, but copies every column
// and takes a sixth of a large run's time. Tables list their fields in the order of Arrow's Schema, Message and File.fbs.
import { type Table, TableReader, writeFlatbuffer } from './flatbuffer.js';

export type Column = Float32Array | Float64Array;

export interface Frame {
  /** Of equal length. */
  columns: Column[];
  names: string[];
  description: string;
}

const DESCRIPTION = 'keelson';
const MAGIC = Buffer.from('ARROW1');
const VERSION_5 = 4;
const [SCHEMA, RECORD_BATCH] = [1, 3];
const [FLOATING_POINT, SINGLE, DOUBLE] = [3, 1, 2];

const padding = (length: number) => new Uint8Array(-length & 7);
const integers = (...values: number[]) => new Uint8Array(Int32Array.from(values).buffer);

/** A file as consecutive pieces, among which are the columns' own bytes. */
export function encodeArrow({ columns, names, description }: Frame): Uint8Array[] {
  const { length } = columns[0];
  if (columns.some((column) => column.length !== length)) throw new Error(`Columns differ in length: ${names}`);
  const fields = columns.map((column, i): Table => {
    const precision = column instanceof Float32Array ? SINGLE : DOUBLE;
    return [names[i], undefined, FLOATING_POINT, [precision], undefined, { tables: [] }];
  });
  const schema: Table = [undefined, { tables: fields }, { tables: [[DESCRIPTION, description]] }];

  const body: Uint8Array[] = [];
  const buffers: number[][] = [];
  let bodyLength = 0;
  for (const { buffer, byteOffset, byteLength } of columns) {
    // The first buffer would mark the nulls.
    buffers.push([bodyLength, 0], [bodyLength, byteLength]);
    body.push(new Uint8Array(buffer, byteOffset, byteLength), padding(byteLength));
    bodyLength += byteLength + (-byteLength & 7);
  }

  const opening = Buffer.concat([MAGIC, padding(MAGIC.length), message(SCHEMA, schema, 0)]);
  const counts = columns.map(() => [length, 0]);
  const batch = message(RECORD_BATCH, [length, { structs: counts }, { structs: buffers }], bodyLength);
  const block = [opening.length, batch.length, bodyLength];
  const footer = writeFlatbuffer([VERSION_5, schema, { structs: [] }, { structs: [block] }]);
  const closing = Buffer.concat([integers(-1, 0), footer, integers(footer.length), MAGIC]);
  return [opening, batch, ...body, closing].filter((piece) => piece.length > 0);
}

function message(type: number, header: Table, bodyLength: number): Uint8Array {
  const metadata = writeFlatbuffer([VERSION_5, type, header, bodyLength]);
  return Buffer.concat([integers(-1, metadata.length), metadata]);
}

/** For a file that is known to be whole. Its columns are views, unless the bytes do not start on a multiple of eight. */
export function decodeArrow(file: Uint8Array): Frame {
  const { buffer, byteOffset, length } = file.byteOffset % 8 === 0 ? file : new Uint8Array(file);
  const bytes = Buffer.from(buffer, byteOffset, length);
  const footerEnd = length - MAGIC.length - 4;
  const footer = new TableReader(bytes, footerEnd - bytes.readInt32LE(footerEnd));
  const [schema, batchStart, batchLength] = [footer.table(1), footer.word(3, 0), footer.word(3, 1)];
  const batch = new TableReader(bytes, batchStart + 8).table(2);
  const fields = schema.tables(1);
  return {
    columns: fields.map((field, i) => {
      const Floats = field.table(3).byte(0) === SINGLE ? Float32Array : Float64Array;
      const start = byteOffset + batchStart + batchLength + batch.word(2, 4 * i + 2);
      return new Floats(buffer as ArrayBuffer, start, batch.word(1, 2 * i));
    }),
    names: fields.map((field) => field.text(0)),
    description: schema.tables(2)[0].text(1),
  };
}
