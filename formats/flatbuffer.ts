// The little of FlatBuffers that an Arrow file's headers need. A table's fields are known by their positions.

/** A whole number, a text, a table, a list of tables, or a list of structs given as their 64-bit words. */
export type Field = undefined | number | string | Table | { tables: Table[] } | { structs: number[][] };
export type Table = Field[];

/** Every scalar gets eight aligned bytes. In little-endian order, those also read rightly as any shorter integer. */
const SLOT = 8;

class Writer {
  private bytes = Buffer.alloc(1024);
  private end = 0;

  finish(root: Table): Uint8Array {
    this.link(this.reserve(4), root);
    return this.bytes.subarray(0, this.reserve(0));
  }

  /** Adds an object, and points to it from `from`. Offsets only point forwards, so parents come first. */
  private link(from: number, field: Exclude<Field, number | undefined>): void {
    const target = Array.isArray(field) ? this.table(field) : this.list(field);
    this.bytes.writeUInt32LE(target - from, from);
  }

  private table(fields: Table): number {
    const index = this.reserve(4 + 2 * fields.length);
    const start = this.reserve(SLOT * (1 + fields.length));
    this.bytes.writeUInt16LE(4 + 2 * fields.length, index);
    this.bytes.writeUInt16LE(SLOT * (1 + fields.length), index + 2);
    this.bytes.writeInt32LE(start - index, start);
    fields.forEach((field, i) => {
      if (field === undefined) return;
      this.bytes.writeUInt16LE(SLOT * (1 + i), index + 4 + 2 * i);
      if (typeof field === 'number') this.bytes.writeUIntLE(field, start + SLOT * (1 + i), 6);
      else this.link(start + SLOT * (1 + i), field);
    });
    return start;
  }

  private list(field: string | { tables: Table[] } | { structs: number[][] }): number {
    if (typeof field === 'string') {
      const length = Buffer.byteLength(field);
      const first = this.items(length, length + 1);
      this.bytes.write(field, first);
      return first - 4;
    }
    if ('tables' in field) {
      const first = this.items(field.tables.length, 4 * field.tables.length);
      field.tables.forEach((table, i) => void this.link(first + 4 * i, table));
      return first - 4;
    }
    const words = field.structs.flat();
    const first = this.items(field.structs.length, SLOT * words.length);
    words.forEach((word, i) => void this.bytes.writeUIntLE(word, first + SLOT * i, 6));
    return first - 4;
  }

  /** Room for a list's items, just after their count. */
  private items(count: number, bytes: number): number {
    const first = this.reserve(SLOT + bytes) + SLOT;
    this.bytes.writeUInt32LE(count, first - 4);
    return first;
  }

  private reserve(bytes: number): number {
    const start = Math.ceil(this.end / SLOT) * SLOT;
    this.end = start + bytes;
    if (this.end > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * this.end);
    return start;
  }
}

/** Its length is a multiple of eight. */
export const writeFlatbuffer = (root: Table): Uint8Array => new Writer().finish(root);

/** A table within some bytes, which must be sound: nothing is checked. */
export class TableReader {
  private readonly start: number;

  /** `pointer` is the place of an offset to the table, such as a buffer's first byte. */
  constructor(
    private readonly bytes: Buffer,
    pointer: number,
  ) {
    this.start = this.follow(pointer);
  }

  /** For a field of one byte, or a wider one whose values all fit its first. */
  byte(field: number): number {
    const at = this.placeOf(field);
    return at ? this.bytes[at] : 0;
  }

  text(field: number): string {
    const { first, count } = this.listAt(field);
    return this.bytes.toString('utf8', first, first + count);
  }

  table(field: number): TableReader {
    return new TableReader(this.bytes, this.placeOf(field));
  }

  tables(field: number): TableReader[] {
    const { first, count } = this.listAt(field);
    return Array.from({ length: count }, (_, i) => new TableReader(this.bytes, first + 4 * i));
  }

  /** One 64-bit word of a list of structs, counted from the list's start. */
  word(field: number, index: number): number {
    return this.bytes.readUIntLE(this.listAt(field).first + SLOT * index, 6);
  }

  private listAt(field: number): { first: number; count: number } {
    const pointer = this.placeOf(field);
    if (!pointer) return { first: 0, count: 0 };
    const list = this.follow(pointer);
    return { first: list + 4, count: this.bytes.readUInt32LE(list) };
  }

  /** 0 for a field that is absent. */
  private placeOf(field: number): number {
    const index = this.start - this.bytes.readInt32LE(this.start);
    const offset = 4 + 2 * field < this.bytes.readUInt16LE(index) ? this.bytes.readUInt16LE(index + 4 + 2 * field) : 0;
    return offset && this.start + offset;
  }

  private follow(pointer: number): number {
    return pointer + this.bytes.readUInt32LE(pointer);
  }
}
