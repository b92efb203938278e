import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ifPresent } from '../../engine/folder-store.js';

/**
 * The files of a folder of scenarios, as `keelson export` writes it, by their paths in it and in the order of their
 * names. None, where `path` is no such folder.
 */
export function partitionsIn(path: string): string[] {
  if (!existsSync(join(path, 'sample=train'))) return [];
  return ['sample=train', 'sample=test'].flatMap((sample) =>
    (ifPresent(() => readdirSync(join(path, sample))) ?? [])
      .filter((name) => !/^[._]/.test(name))
      .sort((a, b) => a.length - b.length || (a < b ? -1 : 1))
      .map((name) => `${sample}/${name}`),
  );
}
