import { expect, test } from 'vitest';
import { Project, STUDY } from './rig.js';

const scenarios = { ...STUDY.scenarios, test: 1000, years: 20 };
const paths = (project) => Object.keys(project.files('.keelson-cache')).filter((path) => path.endsWith('.arrow'));

test('a study that discards its test paths gives the same tables from a smaller, sound cache', async () => {
  const kept = new Project({ ...STUDY, scenarios });
  const lean = new Project({ ...STUDY, scenarios: { ...scenarios, keep_test_paths: false } });
  const { disk } = await kept.json('status', 'study.yaml');
  const [whole, first] = await Promise.all([kept.run(), lean.run('--workers', '2')]);
  expect(lean.tables(first)).toEqual(kept.tables(whole));
  // Three returns, two factors, the claims and their value, for each of five chunks.
  expect(paths(kept).length - paths(lean).length).toBe(7 * 5);

  const stored = Object.entries(kept.files('.keelson-cache')).filter(([path]) => path.endsWith('.arrow'));
  // Blocks of 64 round a chunk of 200 up to 256.
  const bytes = (stored.reduce((total, [, content]) => total + content.length, 0) * 200) / 256;
  expect(disk.needed / bytes).toBeCloseTo(1, 0.7);

  const richer = ['--set', 'fund.capital=120'];
  const [more, again] = await Promise.all([kept.run(...richer), lean.run(...richer)]);
  expect(lean.tables(again)).toEqual(kept.tables(more));
  expect([more.stages.simulate.ran, again.stages.simulate.ran]).toEqual([0, 10]);
  expect(again.stderr).not.toContain('damaged');
  expect(paths(kept).length - paths(lean).length).toBe(7 * 5);
  await lean.output('verify', '--cache', '.keelson-cache');
});
