import { LANES } from '../paths.js';
import { lanesOf, newRow } from '../rows.js';
import { PLAY, play, type Row } from '../runtime.js';
import { MOST_OPERANDS, Recorder } from './recorder.js';
import { type Formula, KERNELS } from './shape.js';

const recorder = new Recorder();
let recording = false;

/**
 * Notes the kernel calls that `work` makes, without making them, and gives a function that makes them all in one call
 * of WebAssembly. So `work` may not read a lane, and the function is valid while the rows allocated so far are.
 */
export const record = (work: () => void): (() => void) => recordWith(work, false);

/** The same for a step that is replayed thousands of times, and so is worth fusing whole and compiling for its rows. */
export const recordStep = (work: () => void): (() => void) => recordWith(work, true);

function recordWith(work: () => void, isStep: boolean): () => void {
  recorder.endPass();
  const [outer, { length, fusing, specialising }] = [recording, recorder];
  [recording, recorder.fusing, recorder.specialising] = [true, isStep, isStep];
  let entries: Float64Array;
  try {
    work();
  } finally {
    entries = recorder.take(length);
    [recording, recorder.fusing, recorder.specialising] = [outer, fusing, specialising];
  }
  const rows = Math.ceil(entries.length / LANES);
  const start = newRow(rows);
  lanesOf(start, rows).set(entries);
  const end = start + entries.byteLength;
  return () => (recording ? call(PLAY.value, start, end) : play(start, end));
}

/**
 * Runs `work`. In a recording, its kernel calls become one loop over the lanes, with the same results to the bit. Each
 * different run of calls is compiled once, which takes a few milliseconds, so fuse only what repeats.
 */
export function fuse(work: () => void): void {
  const { fusing } = recorder;
  recorder.endPass();
  recorder.fusing = recording;
  work();
  recorder.endPass();
  recorder.fusing = fusing;
}

/** Calls one of the runtime's own routines. */
export function call(routine: number, ...integers: number[]): void {
  recorder.addRoutine(routine, integers);
  if (!recording) playNow();
}

type Operands<Signature extends string> = Signature extends `${infer Letter}${infer Rest}`
  ? [Letter extends 'a' | 'b' | 'c' ? number : Row, ...Operands<Rest>]
  : [];

const operands = new Float64Array(MOST_OPERANDS);

/** A kernel, which writes a formula's value to a row. In `signature`, a, b and c are numbers and other letters rows. */
export function kernel<Signature extends string>(
  signature: Signature,
  formula: Formula,
): (out: Row, ...operands: Operands<Signature>) => void {
  const defined = { id: KERNELS.length, isNumber: [false, ...[...signature].map((x) => 'abc'.includes(x))], formula };
  KERNELS.push(defined);
  return (...given) => {
    for (let i = 0; i < given.length; i++) operands[i] = given[i] as number;
    recorder.addKernel(defined, operands);
    if (!recording) playNow();
  };
}

const ONE_ENTRY = newRow();

function playNow(): void {
  const entry = recorder.take(0);
  lanesOf(ONE_ENTRY).set(entry);
  play(ONE_ENTRY, ONE_ENTRY + entry.byteLength);
}
