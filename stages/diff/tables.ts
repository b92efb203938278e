import { join } from 'node:path';
import { readGrids } from '../../formats/containers.js';
import { filled, type Grid, gridOf } from '../../formats/grid.js';
import { SAVED_STUDY } from '../results/manifest.js';
import type { Results } from '../results/open.js';
import { mapFiles } from '../study/files.js';
import { readInput } from '../study/source.js';

/** A figure in both results, or in one. */
export interface Difference {
  name: string;
  before: number | null;
  after: number | null;
  /** Of the change, where there is one to give. */
  std_error: number | null;
}

export interface Figure {
  name: string;
  value: number | null;
  std_error?: number | null;
}

/** The two sides' errors are combined as if independent, which overstates the noise where they share a seed. */
export function differences(before: readonly Figure[], after: readonly Figure[]): Difference[] {
  const [old, now] = [before, after].map((figures) => new Map(figures.map((figure) => [figure.name, figure])));
  return [...new Set([...now.keys(), ...old.keys()])].map((name) => {
    const errors = [old.get(name)?.std_error, now.get(name)?.std_error];
    return {
      name,
      before: old.get(name)?.value ?? null,
      after: now.get(name)?.value ?? null,
      std_error: errors.every((error) => typeof error === 'number') ? Math.hypot(...errors) : null,
    };
  });
}

export interface FileChange {
  /** The study's key that names the file. */
  key: string;
  file: string;
  /** A revised row counts in both. */
  rows_added: number;
  rows_removed: number;
}

/** Input files whose rows differ, apart from the history, which is compared series by series. */
export async function fileChanges(before: Results, after: Results, caseName: string): Promise<FileChange[]> {
  const [old, now] = [before, after].map(({ folder, manifest }) => {
    const files = new Map<string, { name: string; path: string; hash: string }>();
    mapFiles(manifest.settings[caseName], (name, key) => {
      const file = { name, path: join(folder, SAVED_STUDY, '..', name), hash: manifest.inputs[`inputs/${name}`] };
      if (key[0] !== 'history') files.set(key.join('.').replace(/(?<=\..*)\.file$/, ''), file);
      return name;
    });
    return files;
  });
  const changes = [...now].map(async ([key, file]) => {
    const earlier = old.get(key);
    if (!earlier || earlier.hash === file.hash) return [];
    const [was, is] = [await rowsIn(earlier.path), await rowsIn(file.path)];
    const missingFrom = (rows: Set<string>, others: Set<string>) => [...others].filter((row) => !rows.has(row)).length;
    const [rows_added, rows_removed] = [missingFrom(was, is), missingFrom(is, was)];
    return rows_added + rows_removed > 0 ? [{ key, file: file.name, rows_added, rows_removed }] : [];
  });
  return (await Promise.all(changes)).flat();
}

/** Repeats are numbered, since a second member just like the first is still one more. */
async function rowsIn(path: string): Promise<Set<string>> {
  const [seen, rows] = [new Map<string, number>(), new Set<string>()];
  for (const grid of await gridsIn(path)) {
    for (let row = 0; row < grid.length; row++) {
      const cells = grid.cells(row);
      if (filled(cells).length === 0) continue;
      const text = cells.join().replace(/,+$/, '');
      seen.set(text, (seen.get(text) ?? 0) + 1);
      rows.add(`${seen.get(text)} ${text}`);
    }
  }
  return rows;
}

/** What is no table without the study's help, such as a strategy's module, is compared line by line. */
async function gridsIn(path: string): Promise<Grid[]> {
  const bytes = readInput(path);
  const byLine = () => [gridOf(Array.from(`${bytes}`.split(/\r?\n/), (line) => [line]))];
  return readGrids(bytes, path).catch(byLine);
}
