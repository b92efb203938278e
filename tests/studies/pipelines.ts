import { join } from 'node:path';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { mapFiles } from '../../stages/study/files.js';
import { type Project, ROOT, shipped } from '../cli/rig.js';

/** A shipped study's settings, which find their files from any folder. */
export const pipeline = (name: string) =>
  mapFiles(parse(shipped(`pipelines/${name}.yaml`)), (path) => join(ROOT, 'pipelines', path));

/** Gives a strategy's rows of the risk table, or of the theory table, by measure. */
export function measuresOf(project: Project, run, where = {}, table = 'risk') {
  const rows = project.rows(run, table, { case: 'base', ...(table === 'risk' && { sample: 'train' }), ...where });
  return (strategy: string) =>
    Object.fromEntries(rows.filter((row) => row.strategy === strategy).map(({ measure, value }) => [measure, value]));
}

export const expectWithin = (actual: number, expected: number, share: number) =>
  expect(Math.abs(actual / expected - 1), `${actual} against ${expected}`).toBeLessThan(share);
