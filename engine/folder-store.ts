import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Store, StoredFile } from './store.js';

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** The value of `read`, or undefined where its file does not exist. */
export function ifPresent<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

// The calls are synchronous because a rerun reads thousands of small records, and a hand-off costs more than a read.
// Nothing is flushed to disk: a file that a power cut damages fails its hash, and is made again.
export function folderStore(root: string): Store {
  const list = (folder: string): StoredFile[] =>
    (ifPresent(() => readdirSync(join(root, folder))) ?? []).flatMap((name) => {
      const path = `${folder}/${name}`;
      const stats = statSync(join(root, path), { throwIfNoEntry: false });
      if (!stats) return [];
      return stats.isDirectory() ? list(path) : [{ path, bytes: stats.size, used: stats.mtimeMs }];
    });

  return {
    get: async (path) => ifPresent(() => readFileSync(join(root, path))),

    async put(path, content) {
      const target = join(root, path);
      // Not a process id, which two containers can share.
      const temporary = `${target}.${randomUUID()}.tmp`;
      mkdirSync(dirname(target), { recursive: true });
      try {
        writeFileSync(temporary, content);
        renameSync(temporary, target);
      } catch (error) {
        rmSync(temporary, { force: true });
        throw error;
      }
    },

    async touch(path) {
      const now = new Date();
      try {
        utimesSync(join(root, path), now, now);
      } catch {
        // A cache that belongs to someone else is still good to read.
      }
    },

    list: async (folder) => list(folder),
    remove: async (path) => rmSync(join(root, path), { force: true }),
  };
}
