import { blockOf, LANES, type Paths } from './paths.js';
import { firstFreeByte, memory, type Row, toDouble, toSingle } from './runtime.js';

const ROW_BYTES = 8 * LANES;
const PAGE_BYTES = 65536;

let top = Math.ceil(firstFreeByte() / ROW_BYTES) * ROW_BYTES;
let heap = new Float64Array(memory.buffer);

/** Runs `work`, then frees the rows that it allocated. */
export function withRows<T>(work: () => T): T {
  const start = top;
  try {
    return work();
  } finally {
    top = start;
  }
}

/** `count` consecutive rows of zeros. */
export function newRows(count: number): Row[] {
  const first = newRow(count);
  return Array.from({ length: count }, (_, index) => rowAfter(first, index));
}

/** The first of `count` consecutive rows of zeros. */
export function newRow(count = 1): Row {
  const first = top;
  top += count * ROW_BYTES;
  if (top > heap.byteLength) {
    memory.grow(Math.ceil(top / PAGE_BYTES));
    heap = new Float64Array(memory.buffer);
  }
  heap.fill(0, first / 8, top / 8);
  return first as Row;
}

export const rowAfter = (first: Row, index: number): Row => (first + index * ROW_BYTES) as Row;

export function constantRow(value: number): Row {
  const row = newRow();
  lanesOf(row).fill(value);
  return row;
}

/** Rows for what needs only single precision. Only kernels can read them: their addresses are marked by a last bit. */
export function newSingleRows(count: number): Row[] {
  const first = newRow(Math.ceil(count / 2));
  return Array.from({ length: count }, (_, index) => (first + (index * ROW_BYTES) / 2 + 1) as Row);
}

export const precisionOf = (row: Row): 32 | 64 => (row & 1 ? 32 : 64);
export const addressOf = (row: Row): number => row - (row & 1);

/** A view of `count` rows, valid until the next allocation. */
export const lanesOf = (first: Row, count = 1): Float64Array => heap.subarray(first / 8, first / 8 + count * LANES);

/** Copies one block of some paths into consecutive rows, one for each time. */
export function loadBlock(first: Row, paths: Paths, block: number): void {
  const values = blockOf(paths, block);
  if (values instanceof Float64Array) {
    heap.set(values, first / 8);
    return;
  }
  const packed = first + values.byteLength;
  new Float32Array(memory.buffer, packed, values.length).set(values);
  toDouble(first, packed, paths.times);
}

/** The reverse. It may spoil the rows, and returns whether all that it stored is finite. */
export function storeBlock(paths: Paths, block: number, first: Row): boolean {
  if (paths.values instanceof Float64Array) {
    blockOf(paths, block).set(lanesOf(first, paths.times));
    return toSingle(first, first, paths.times) === 1;
  }
  const finite = toSingle(first, first, paths.times) === 1;
  blockOf(paths, block).set(new Float32Array(memory.buffer, first, paths.times * LANES));
  return finite;
}

/** Some variables' paths, a block at a time. */
export class LoadedPaths {
  private readonly rows = new Map<string, Row>();

  constructor(private readonly paths: Record<string, Paths>) {
    for (const name in paths) this.rows.set(name, newRow(paths[name].times));
  }

  load(block: number): void {
    for (const [name, first] of this.rows) loadBlock(first, this.paths[name], block);
  }

  at(name: string, time: number): Row {
    return rowAfter(this.rows.get(name) as Row, time);
  }
}

export const firstLane = (row: Row): number => heap[row / 8];
