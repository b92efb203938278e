import { drawNormals } from './random';

// A tape is a run of entries. Each holds a routine's number and its own length, and then eight bytes for each operand.
export const PLAY: u32 = 0;
export const DRAW_NORMALS: u32 = 1;

export function play(entry: usize, end: usize): void {
  for (; entry < end; entry += load<u32>(entry, 4)) {
    const routine = load<u32>(entry);
    if (routine === PLAY) play(load<u32>(entry, 8), load<u32>(entry, 16));
    else if (routine === DRAW_NORMALS) drawNormals(load<u32>(entry, 8), load<u32>(entry, 16), load<u32>(entry, 24));
    else call_indirect<void>(routine, entry + 8);
  }
}
