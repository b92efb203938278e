import { readFileSync, statSync } from 'node:fs';
import { codeOf } from '../../engine/folder-store.js';
import { InputError } from '../../errors.js';
import { LIMITS, MEGABYTE } from '../../formats/grid.js';

const UNREADABLE: Record<string, string> = {
  ENOENT: 'does not exist. Check the path',
  ENOTDIR: 'does not exist. Check the path',
  EACCES: 'may not be read. Check its permissions',
};

/** `complain` turns "FILE does not exist ..." into the error to throw. */
export const readInput = (path: string, complain?: (message: string) => Error, limit = LIMITS.fileBytes): Buffer =>
  openInput(path, () => readFileSync(path), limit, complain);

export function openInput<T>(
  path: string,
  open: () => T,
  limit: number,
  complain = (message: string): Error => new InputError(`${message}.`),
): T {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw complain(`${path} is a folder. Name a file in it`);
    if (stats.size > limit)
      throw new InputError(
        `${path} is larger than the limit of ${limit / MEGABYTE} MB. Check the path, or shorten it.`,
      );
    return open();
  } catch (error) {
    const cause = UNREADABLE[codeOf(error) ?? ''];
    throw cause ? complain(`${path} ${cause}`) : error;
  }
}
