import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { ifPresent } from '../../engine/folder-store.js';
import { InputError } from '../../errors.js';
import { DiskFile } from '../study/disk-file.js';
import type { ResultFiles } from './assemble.js';
import { MANIFEST, SAVED_STUDY } from './manifest.js';
import { asideIn, moveUnlessTaken, recover, STAGING } from './recovery.js';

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
      ifPresent(() => fs.renameSync(target, asideIn(out, study, date)));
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
