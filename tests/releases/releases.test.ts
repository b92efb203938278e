// Never edit a release's folder to make these pass: migrate what it holds, or keep the old name working.
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { decode, encode } from '../../engine/artifact.js';
import { openResults } from '../../library/results.js';
import { Project, ROOT, shipped } from '../cli/rig.js';
import { publicSurface } from './surface.js';

const RELEASES = readdirSync(join(ROOT, 'tests/releases')).filter((name) => /^\d/.test(name));
const KEPT = { results: 'results/frozen/2006-09' };
const CACHE = ['--cache', 'cache'];

let surface: Set<string>;
beforeAll(async () => {
  surface = new Set(await publicSurface());
});

describe.each(RELEASES)('what a user kept from %s', (release) => {
  function restored(): Project {
    const project = new Project();
    cpSync(join(ROOT, 'tests/releases', release), project.folder, { recursive: true });
    return project;
  }
  const tablesOf = (project: Project) => Object.keys(JSON.parse(project.read(`${KEPT.results}/manifest.json`)).tables);

  test('every study key, flag, column and export is still there', () => {
    const promised = shipped(`tests/releases/${release}/surface.txt`).trimEnd().split('\n');
    expect(promised.filter((name) => !surface.has(name))).toEqual([]);
  });

  test('the result verifies, and each of its tables opens with the rows of its CSV', async () => {
    const project = restored();
    await project.output('verify', KEPT.results);
    const results = await openResults(project.path(KEPT.results));
    expect(results.tables.toSorted()).toEqual(tablesOf(project).toSorted());
    for (const name of results.tables) expect(await results.table(name), name).toEqual(project.rows(KEPT, name));
    await project.output('export', KEPT.results, ...CACHE);
  });

  test('the cache verifies, every artifact decodes, and status and gc read its records', async () => {
    const project = restored();
    const [{ checked, faults }] = await project.json('verify', 'cache');
    expect({ checked, faults }).toEqual({ checked: Object.keys(project.files('cache')).length, faults: [] });
    for (const [path, content] of Object.entries(project.files('cache/v1/artifacts'))) {
      const id = path.slice('00/'.length);
      expect(encode(decode({ id, bytes: Buffer.from(content, 'latin1') })).id).toBe(id);
    }
    expect(await project.output('status', ...CACHE)).toContain('2006-12');
    const before = Object.keys(project.files('cache/v1/records'));
    await project.output('gc', ...CACHE, '--max-size', '1GB');
    expect(Object.keys(project.files('cache/v1/records'))).toEqual(before);
  });

  test('the study still gives the numbers that it published', async () => {
    const project = restored();
    const again = await project.run('--set', 'as_of=2006-09', '--cache', 'empty');
    // The last bit of Math.exp is the engine's to choose, and a fit magnifies it.
    const near = (cell) => (typeof cell === 'number' ? expect.closeTo(cell, 4 - Math.log10(1 + Math.abs(cell))) : cell);
    for (const name of tablesOf(project).filter((table) => table !== 'notes')) {
      const published = project.rows(KEPT, name).map((row) => Object.entries(row).map(([key, x]) => [key, near(x)]));
      expect(project.rows(again, name), name).toMatchObject(published.map(Object.fromEntries));
    }
  });

  test('the next quarter runs on that cache, and diff explains it against that result', async () => {
    const project = restored();
    const next = await project.run(...CACHE);
    const { history, attribution } = await project.json('diff', KEPT.results, next.results, ...CACHE, '--workers', '1');
    expect(history.summary.join()).toContain('2006-12');
    const cvar = (run) => project.value(run, 'risk', { strategy: 'optimal', sample: 'test', measure: 'cvar' });
    const explained = attribution.steps.reduce((sum, step) => sum + step.cvar, 0);
    expect(cvar(next)).not.toBe(cvar(KEPT));
    expect(explained).toBeCloseTo(cvar(next) - cvar(KEPT), 9);
  });
});
