import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../errors.js';

/** Finds out before the work, not after it, that a folder cannot be used or made. */
export function requireFolder(folder: string, flag: string, access = constants.W_OK): void {
  const nearest = nearestExisting(folder);
  if (!statSync(nearest).isDirectory()) throw new InputError(`${flag} ${folder}: ${nearest} is a file. Give a folder.`);
  try {
    accessSync(nearest, access);
  } catch {
    throw new InputError(
      `${flag} ${folder}: ${nearest} may not be used. Check its permissions, or give another folder.`,
    );
  }
}

export function nearestExisting(path: string): string {
  let nearest = resolve(path);
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  return nearest;
}
