import { randomUUID } from 'node:crypto';
import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
  writevSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { type Content, lengthOf, type Store, type StoredFile } from './store.js';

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
      try {
        write(temporary, content);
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

function write(path: string, content: Content): void {
  // The folder is nearly always there, and asking first would double the calls to the system.
  let file = ifPresent(() => openSync(path, 'w'));
  if (file === undefined) mkdirSync(dirname(path), { recursive: true });
  file ??= openSync(path, 'w');
  try {
    const pieces = Array.isArray(content) ? content : [typeof content === 'string' ? Buffer.from(content) : content];
    const written = writevSync(file, pieces);
    // A full disk cuts a write short without an error. Writing the rest brings it out.
    if (written < lengthOf(pieces)) writeFileSync(file, Buffer.concat(pieces).subarray(written));
  } finally {
    closeSync(file);
  }
}
