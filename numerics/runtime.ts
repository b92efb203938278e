import { WASM } from './kernels.generated.js';

declare const brand: unique symbol;

/** The address of one variable for a block of scenarios. Rows that were allocated together are consecutive. */
export type Row = number & { readonly [brand]: true };

/** The exports of numerics/assembly/. */
interface Runtime {
  memory: WebAssembly.Memory;
  firstFreeByte(): number;
  /** Runs the entries of a tape that lie between two addresses. */
  play(start: number, end: number): void;
  /** The routines that `play` knows itself. Any other number is a place in `routines`. */
  PLAY: WebAssembly.Global;
  DRAW_NORMALS: WebAssembly.Global;
  /** Packs `count` rows as f32, and returns 1 if all are finite. `out` may be `x`. */
  toSingle(out: Row, x: Row, count: number): 0 | 1;
  /** Unpacks `count` rows from the f32 at address `x`, which may be the second half of `out`. */
  toDouble(out: Row, x: number, count: number): void;
  /** Starts lane i of the four rows of `state` on stream `first + i` of a seed's family of streams. */
  seedStreams(state: Row, seed: number, family: number, first: number): void;
}

export const routines = new WebAssembly.Table({ element: 'anyfunc', initial: 2 });

const bytes = Uint8Array.from(atob(WASM), (character) => character.charCodeAt(0));

export const { memory, firstFreeByte, play, PLAY, DRAW_NORMALS, toSingle, toDouble, seedStreams } =
  new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { table: routines } }).exports as unknown as Runtime;
