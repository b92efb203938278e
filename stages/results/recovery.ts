import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { codeOf, ifPresent } from '../../engine/folder-store.js';
import { InputError } from '../../errors.js';

// Work in progress lies directly in OUT, one level above any result, where `OUT/*/*/tables` cannot match it.
export const STAGING = '.staging-';
const REPLACED = /^\.replaced-[\w-]{36}~(.+)~(.+)$/;
const ABANDONED_MS = 60 * 60 * 1000;

export const asideIn = (out: string, study: string, date: string): string =>
  join(out, `.replaced-${randomUUID()}~${study}~${date}`);

export function moveUnlessTaken(from: string, to: string): boolean {
  try {
    fs.renameSync(from, to);
    return true;
  } catch (error) {
    const code = codeOf(error);
    if (code === 'ENOTEMPTY' || code === 'EEXIST' || (code === 'EPERM' && fs.existsSync(to))) return false;
    throw error;
  }
}

/** For a reader: puts back any result at or under `path` that a killed run left set aside, and deletes nothing. */
export function restore(path: string): void {
  for (const out of ['.', '..', '../..'].map((up) => resolve(path, up))) {
    for (const entry of entriesIfReadable(out)) {
      const replaced = REPLACED.exec(entry);
      if (!replaced) continue;
      const [aside, home] = [join(out, entry), join(out, replaced[1], replaced[2])];
      if (relative(path, home).split(sep)[0] === '..' || fs.existsSync(home)) continue;
      try {
        ifPresent(() => moveUnlessTaken(aside, home));
      } catch (error) {
        throw new InputError(
          `A run was stopped while it replaced ${home}, and the result cannot be put back (${codeOf(error)}). Rename ${aside} to it, or run the study again.`,
        );
      }
    }
  }
}

/** What lies above a result may be missing, a file, or someone else's. */
function entriesIfReadable(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

/** Puts back a result whose replacement never arrived, and clears away what is left of ended runs. */
export function recover(out: string): void {
  for (const entry of ifPresent(() => fs.readdirSync(out)) ?? []) {
    const path = join(out, entry);
    const replaced = REPLACED.exec(entry);
    ifPresent(() => {
      const superseded = replaced && !moveUnlessTaken(path, join(out, replaced[1], replaced[2]));
      if (!superseded && !(entry.startsWith(STAGING) && fs.statSync(path).mtimeMs < Date.now() - ABANDONED_MS)) return;
      // Renamed first, so that a half-deleted result is never put back.
      const doomed = join(out, STAGING + randomUUID());
      fs.renameSync(path, doomed);
      fs.rmSync(doomed, { recursive: true, force: true });
    });
  }
}
