import { join } from 'node:path';
import { readCsv } from '../../formats/read-csv.js';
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
export function fileChanges(before: Results, after: Results, caseName: string): FileChange[] {
  const [old, now] = [before, after].map(({ folder, manifest }) => {
    const files = new Map<string, { name: string; path: string; hash: string }>();
    mapFiles(manifest.settings[caseName], (name, key) => {
      const file = { name, path: join(folder, SAVED_STUDY, '..', name), hash: manifest.inputs[`inputs/${name}`] };
      if (key[0] !== 'history') files.set(key.join('.'), file);
      return name;
    });
    return files;
  });
  return [...now].flatMap(([key, file]) => {
    const earlier = old.get(key);
    if (!earlier || earlier.hash === file.hash) return [];
    const [was, is] = [rowsIn(earlier.path), rowsIn(file.path)];
    const missingFrom = (rows: Set<string>, others: Set<string>) => [...others].filter((row) => !rows.has(row)).length;
    const [rows_added, rows_removed] = [missingFrom(was, is), missingFrom(is, was)];
    return rows_added + rows_removed > 0 ? [{ key, file: file.name, rows_added, rows_removed }] : [];
  });
}

/** Repeats are numbered, since a second member just like the first is still one more. */
function rowsIn(path: string): Set<string> {
  const sheet = readCsv(readInput(path), path);
  const seen = new Map<string, number>();
  return new Set(
    Array.from({ length: sheet.length }, (_, row) => {
      const text = sheet.header.map((_, i) => sheet.text(row, i)).join();
      seen.set(text, (seen.get(text) ?? 0) + 1);
      return `${seen.get(text)} ${text}`;
    }),
  );
}
