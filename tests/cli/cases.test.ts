import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Project, ROOT, shipped } from './rig.js';

test.each(readdirSync(join(ROOT, 'tests/cases')))('the %s case gives its expected values', async (name) => {
  const project = new Project();
  const run = await project.json('run', join(ROOT, 'tests/cases', name, 'study.yaml'));
  for (const { table, where, column, value, tolerance } of JSON.parse(shipped(`tests/cases/${name}/expected.json`))) {
    const found = project.value(run, table, where, column);
    expect(Math.abs(found - value), `${table} ${JSON.stringify(where)} is ${found}`).toBeLessThanOrEqual(tolerance);
  }
});
