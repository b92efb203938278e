import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { codeOf, ifPresent } from '../../engine/folder-store.js';
import { InputError } from '../../errors.js';
import { DiskFile } from '../study/disk-file.js';
import type { ResultFiles } from './assemble.js';
import { MANIFEST, SAVED_STUDY } from './manifest.js';

// Work in progress lies directly in OUT, one level above any result, where `OUT/*/*/tables` cannot match it.
const STAGING = '.staging-';
const REPLACED = /^\.replaced-[\w-]{36}~(.+)~(.+)$/;
const ABANDONED_MS = 60 * 60 * 1000;

const OURS = [MANIFEST, 'report.html', 'inputs', 'tables', 'lp'];

/** Refuses a folder that holds something other than a result, since publishing would replace it. */
export function requireReplaceable(folder: string): void {
  const entries = ifPresent(() => fs.readdirSync(folder)) ?? [];
  // One mark may be missing from a damaged result; a user's own folder could well have one.
  const marks = [MANIFEST, SAVED_STUDY, 'tables'].filter((path) => fs.existsSync(join(folder, path)));
  if (entries.length === 0 || marks.length >= 2) return;
  throw new InputError(`${folder} exists, and is not a result of Keelson's. Move it, or choose another --out.`);
}

/** Makes OUT/study/date hold these files: whole, or not at all. */
export function install(out: string, study: string, date: string, files: ResultFiles): void {
  const target = join(out, study, date);
  recover(out);
  if (holds(target, files)) return;
  const staging = join(out, STAGING + randomUUID());
  try {
    for (const [path, content] of files) {
      fs.mkdirSync(dirname(join(staging, path)), { recursive: true });
      if (content instanceof DiskFile) copy(content, join(staging, path));
      else fs.writeFileSync(join(staging, path), content, { flush: true });
    }
    // Whatever the user has filed beside the tables stays.
    for (const entry of (ifPresent(() => fs.readdirSync(target)) ?? []).filter((name) => !OURS.includes(name))) {
      ifPresent(() =>
        fs.cpSync(join(target, entry), join(staging, entry), { recursive: true, preserveTimestamps: true }),
      );
    }
    fs.mkdirSync(dirname(target), { recursive: true });
    // A folder cannot be renamed over another, so the old one steps aside under a name that says where it belongs.
    // Node has no call that swaps two folders, and a link that could be swapped would not survive Windows or a copy.
    while (!moveUnlessTaken(staging, target)) {
      ifPresent(() => fs.renameSync(target, join(out, `.replaced-${randomUUID()}~${study}~${date}`)));
    }
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
    recover(out);
  }
}

function copy(file: DiskFile, path: string): void {
  const handle = fs.openSync(path, 'w');
  try {
    for (const block of file.blocks()) fs.writeFileSync(handle, block);
    fs.fsyncSync(handle);
  } finally {
    fs.closeSync(handle);
  }
}

function holds(folder: string, files: ResultFiles): boolean {
  return [...files].every(([path, content]) =>
    ifPresent(() =>
      content instanceof DiskFile
        ? new DiskFile(join(folder, path)).sha256 === content.sha256
        : fs.readFileSync(join(folder, path)).equals(Buffer.from(content)),
    ),
  );
}

function moveUnlessTaken(from: string, to: string): boolean {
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
