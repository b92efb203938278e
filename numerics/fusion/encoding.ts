// The little of WebAssembly's binary format that one loop over a shared memory needs.

export type Bytes = number[];

export const TYPE = { i32: 0x7f, v128: 0x7b };

export const OP = {
  loop: 0x03,
  end: 0x0b,
  branchIf: 0x0d,
  get: 0x20,
  set: 0x21,
  tee: 0x22,
  loadInteger: 0x28,
  loadNumber: 0x2b,
  integer: 0x41,
  number: 0x44,
  lessThan: 0x49,
  add: 0x6a,
  shiftRight: 0x76,
  toSingle: 0xb6,
};

export const NO_RESULT = 0x40;

/** Seven bits to a byte. An integer constant is read as signed, so its last byte must leave the sign bit clear. */
export function varint(value: number, signed = false): Bytes {
  return value < (signed ? 64 : 128) ? [value] : [(value & 127) | 128, ...varint(value >>> 7, signed)];
}

export const simd = (opcode: number): Bytes => [0xfd, ...varint(opcode)];
export const get = (local: number): Bytes => [OP.get, ...varint(local)];
export const set = (local: number): Bytes => [OP.set, ...varint(local)];
export const integer = (value: number): Bytes => [OP.integer, ...varint(value, true)];
export const number = (value: number): Bytes => [OP.number, ...new Uint8Array(Float64Array.of(value).buffer)];

/** What follows a load or a store: no promise of alignment, and a constant offset. */
export const at = (offset: number): Bytes => [0, ...varint(offset)];

const sized = (bytes: Bytes): Bytes => varint(bytes.length).concat(bytes);
const list = (...items: Bytes[]): Bytes => varint(items.length).concat(...items);
const name = (text: string): Bytes => sized([...text].map((character) => character.charCodeAt(0)));
const section = (id: number, ...items: Bytes[]): Bytes => [id].concat(sized(list(...items)));

/** A module that imports `env.memory` and exports `run`, whose one integer parameter is local 0. */
export function moduleOf(locals: readonly number[], body: Bytes): Uint8Array<ArrayBuffer> {
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  return Uint8Array.from(
    header.concat(
      section(1, [0x60, ...list([TYPE.i32]), ...list()]),
      section(2, [...name('env'), ...name('memory'), 2, 0, 0]),
      section(3, [0]),
      section(7, [...name('run'), 0, 0]),
      section(10, sized(list(...locals.map((type) => [1, type])).concat(body, OP.end))),
    ),
  );
}
