import { hash } from 'node:crypto';
import { join } from 'node:path';
import { readGrids } from '../../formats/containers.js';
import { filled, type Grid, gridOf, type Piece } from '../../formats/grid.js';
import type { Results } from '../results/open.js';
import { DiskFile, MAX_STREAMED_BYTES } from '../study/disk-file.js';
import { mapFiles } from '../study/files.js';
import { openInput } from '../study/read-input.js';

export interface FileChange {
  /** The study's key that names the file. */
  key: string;
  file: string;
  /** A revised row counts in both. */
  rows_added: number;
  rows_removed: number;
}

/** What a key names: a file, a folder of scenarios, or a module with its imports. */
interface SavedInput {
  name: string;
  files: { path: string; sha256: string }[];
}

/** Input files whose rows differ, apart from the history, which is compared series by series. */
export async function fileChanges(before: Results, after: Results, caseName: string): Promise<FileChange[]> {
  const [old, now] = [inputsOf(before, caseName), inputsOf(after, caseName)];
  const hashesOf = ({ files }: SavedInput) => files.map(({ sha256 }) => sha256).join();
  const changes: FileChange[] = [];
  for (const [key, input] of now) {
    const earlier = old.get(key);
    if (!earlier || hashesOf(earlier) === hashesOf(input)) continue;
    const [was, is] = [await rowHashes(earlier), await rowHashes(input)];
    const kept = countShared(was, is);
    const [rows_added, rows_removed] = [is.length - kept, was.length - kept];
    if (rows_added + rows_removed > 0) changes.push({ key, file: input.name, rows_added, rows_removed });
  }
  return changes;
}

function inputsOf({ folder, manifest }: Results, caseName: string): Map<string, SavedInput> {
  const inputs = new Map<string, SavedInput>();
  mapFiles(manifest.settings[caseName], (name, key) => {
    const files = Object.entries(manifest.inputs)
      .filter(([path]) => path.split('/')[1] === name.split('/')[0])
      .map(([path, sha256]) => ({ path: join(folder, path), sha256 }));
    if (key[0] !== 'history') inputs.set(key.join('.').replace(/(?<=\..*)\.file$/, ''), { name, files });
    return name;
  });
  return inputs;
}

/** Sorted. A scenario file may be too large to hold, so it is read in pieces, and only 52 bits of a row are kept. */
async function rowHashes({ files }: SavedInput): Promise<Float64Array> {
  const parts: Float64Array[] = [];
  for (const { path } of files) {
    const file = openInput(path, () => new DiskFile(path), MAX_STREAMED_BYTES);
    for (const [i, { load, piece }] of (await file.parts()).entries()) {
      const repeated = i === 0 ? 0 : (piece?.repeated ?? 0);
      for (const grid of await gridsIn(load(), path, piece)) parts.push(hashesIn(grid, repeated));
    }
  }
  const all = new Float64Array(parts.reduce((rows, { length }) => rows + length, 0));
  let end = 0;
  for (const part of parts) {
    all.set(part, end);
    end += part.length;
  }
  return all.sort();
}

function hashesIn(grid: Grid, afterLine: number): Float64Array {
  const hashes: number[] = [];
  for (let row = 0; row < grid.length; row++) {
    const cells = grid.cells(row);
    if (grid.line(row) <= afterLine || filled(cells).length === 0) continue;
    hashes.push(Number.parseInt(hash('sha256', cells.join().replace(/,+$/, '')).slice(0, 13), 16));
  }
  return Float64Array.from(hashes);
}

/** What is no table without the study's help, such as a strategy's module, is compared line by line. */
function gridsIn(bytes: Uint8Array, path: string, piece?: Piece): Promise<Grid[]> {
  const byLine = () => [gridOf(Array.from(new TextDecoder().decode(bytes).split(/\r?\n/), (line) => [line]))];
  return readGrids(bytes, path, { piece }).catch(byLine);
}

/** Of two sorted lists. Repeats count, since a second member just like the first is still one more. */
function countShared(a: Float64Array, b: Float64Array): number {
  let shared = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const order = a[i] - b[j];
    if (order === 0) shared++;
    if (order <= 0) i++;
    if (order >= 0) j++;
  }
  return shared;
}
