const [SCHEMA, DICTIONARY, BATCH] = [1, 2, 3];

const damaged = () => new Error('its metadata is damaged');

/** A table of a FlatBuffer, whose fields are numbered as in Arrow's File.fbs, Message.fbs and Schema.fbs. */
class Table {
  constructor(
    private readonly bytes: Buffer,
    private readonly at = bytes.readUInt32LE(0),
  ) {}

  private place(field: number): number | undefined {
    const layout = this.at - this.bytes.readInt32LE(this.at);
    const offset = 4 + 2 * field < this.bytes.readInt16LE(layout) ? this.bytes.readInt16LE(layout + 4 + 2 * field) : 0;
    return offset === 0 ? undefined : this.at + offset;
  }

  private follow(at: number): number {
    const step = this.bytes.readInt32LE(at);
    if (step <= 0) throw damaged();
    return at + step;
  }

  byte(field: number): number {
    const at = this.place(field);
    return at === undefined ? 0 : this.bytes.readUInt8(at);
  }

  long(field: number): number {
    const at = this.place(field);
    return at === undefined ? 0 : Number(this.bytes.readBigUInt64LE(at));
  }

  table(field: number): Table {
    const at = this.place(field);
    if (at === undefined) throw damaged();
    return new Table(this.bytes, this.follow(at));
  }

  has(field: number): boolean {
    return this.place(field) !== undefined;
  }

  /** Where each of a vector's items starts. */
  private items(field: number, size: number): number[] {
    const at = this.place(field);
    if (at === undefined) return [];
    const start = this.follow(at) + 4;
    const length = this.bytes.readUInt32LE(start - 4);
    if (start + length * size > this.bytes.length) throw damaged();
    return Array.from({ length }, (_, i) => start + i * size);
  }

  tables(field: number): Table[] {
    return this.items(field, 4).map((at) => new Table(this.bytes, this.follow(at)));
  }

  /** The first number of each of a vector's structures. */
  longs(field: number, size: number): number[] {
    return this.items(field, size).map((at) => Number(this.bytes.readBigUInt64LE(at)));
  }
}

/** The Arrow library trusts every count in a file, and would loop for hours over a damaged one. */
export function checkArrow(bytes: Buffer): void {
  if (bytes.toString('latin1', 0, 6) !== 'ARROW1') {
    for (let at = 0; at < bytes.length; ) at = checkMessage(bytes, at)?.end ?? bytes.length;
    return;
  }
  if (bytes.toString('latin1', bytes.length - 6) !== 'ARROW1') throw new Error('it is cut short');
  const end = bytes.length - 10;
  const length = bytes.readUInt32LE(end);
  if (length > end) throw damaged();
  const footer = new Table(bytes.subarray(end - length, end));
  checkFields(footer.table(1), 1, 2);
  for (const kind of [DICTIONARY, BATCH])
    if (footer.longs(kind, 24).some((at) => checkMessage(bytes, at)?.kind !== kind)) throw damaged();
}

/** Undefined at the mark that ends a stream. */
function checkMessage(bytes: Buffer, at: number): { kind: number; end: number } | undefined {
  const start = at + (bytes.readInt32LE(at) === -1 ? 8 : 4);
  const length = bytes.readUInt32LE(start - 4);
  if (length === 0) return undefined;
  const message = new Table(bytes.subarray(start, start + length));
  const [kind, header, body] = [message.byte(1), message.table(2), message.long(3)];
  message.tables(4);
  if (start + length + body > bytes.length) throw new Error('it is cut short');
  if (kind === SCHEMA) checkFields(header, 1, 2);
  else {
    const batch = kind === DICTIONARY ? header.table(1) : header;
    if (batch.has(3)) throw new Error('it is compressed');
    // Every value takes at least a bit.
    const counts = [batch.long(0), ...batch.longs(1, 16), ...batch.longs(2, 16), ...batch.longs(4, 8)];
    if (counts.some((count) => count > 8 * body)) throw damaged();
  }
  return { kind, end: start + length + body };
}

function checkFields(parent: Table, children: number, metadata: number): void {
  parent.tables(metadata);
  for (const field of parent.tables(children)) checkFields(field, 5, 6);
}
