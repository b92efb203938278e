import { readdirSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The installed package, as seen from dist/. */
export const ROOT = fileURLToPath(new URL('../../', import.meta.url));

export const PIPELINES = join(ROOT, 'pipelines');

export const DEFAULT_STUDY = 'us-pension';

export const shippedStudies = (): string[] =>
  readdirSync(PIPELINES)
    .filter((file) => extname(file) === '.yaml')
    .map((file) => basename(file, '.yaml'))
    .sort();
