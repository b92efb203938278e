import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { InputError, loadStudy, openResults } from '../../dist/index.js';
import { Project, shipped } from '../cli/rig.js';

const project = new Project(
  {
    name: 'from-a-file',
    as_of: '2022-09',
    scenarios: { file: 'scenarios.csv' },
    fund: { capital: 105 },
    strategies: [{ type: 'fixed-mix', weights: { bonds: 1 } }],
    report: { html: false },
    cases: { richer: { 'fund.capital': 120 } },
  },
  { 'scenarios.csv': shipped('tests/cases/fund-of-funds/scenarios.csv') },
);
const file = project.path('study.yaml');
const folders = (out) => ({ cache: project.path('cache'), out: project.path(out), workers: 1 });

it('stops at an abort with its reason, publishes nothing, and keeps the work for the next run', async () => {
  const study = await loadStudy(file);
  const [controller, reason] = [new AbortController(), new Error('enough')];
  const before = [];
  const onProgress = (progress) => {
    before.push(progress);
    if (progress.stage === 'evaluate') controller.abort(reason);
  };
  await expect(study.run({ ...folders('stopped'), signal: controller.signal, onProgress })).rejects.toBe(reason);
  await expect(study.run({ ...folders('stopped'), signal: controller.signal })).rejects.toBe(reason);
  expect(existsSync(project.path('stopped'))).toBe(false);
  expect(before.filter(({ stage }) => stage === 'evaluate')).toHaveLength(1);

  const after = [];
  await study.run({ ...folders('results'), onProgress: (progress) => after.push(progress) });
  expect(after.map(({ done }) => done)).toEqual(after.map((_, i) => i + 1));
  expect(after.at(-1).total).toBe(after.length);
  const computed = after.filter((progress) => progress.computed).map(({ task }) => task);
  expect(computed.length).toBeGreaterThan(0);
  expect(before.filter(({ task }) => computed.includes(task))).toEqual([]);
});

it('rejects with the very error that a listener throws', async () => {
  const mistake = new RangeError('mine');
  const onProgress = () => {
    throw mistake;
  };
  await expect((await loadStudy(file)).run({ ...folders('thrown'), onProgress })).rejects.toBe(mistake);
  expect(existsSync(project.path('thrown'))).toBe(false);
});

it('applies overrides and cases, and reads the rows that the CSV holds', async () => {
  const study = await loadStudy(file, { set: { 'fund.capital': 110, name: 'null', cases: null }, cases: ['base'] });
  expect(study).toMatchObject({ name: 'null', cases: ['base'] });
  const { folder } = await study.run(folders('set'));
  const results = await openResults(project.path('set'));
  expect(results).toMatchObject({ folder, study: 'null', asOf: '2022-09-30' });
  expect(await results.table('funding')).toMatchObject([{ case: 'base', wealth: 110 }]);
  expect(await results.table('risk', { measure: 'cvar' })).toEqual(
    project.rows({ results: folder }, 'risk', { measure: 'cvar' }),
  );
  await expect(results.table('risk', { mesure: 'cvar' })).rejects.toThrow('Did you mean "measure"?');
  await expect(results.table('backtest')).rejects.toBeInstanceOf(InputError);
});

it.each([
  [{ set: { 'fund.captial': 1 } }, {}, 'Did you mean "capital"?'],
  [{ set: { 'fund.capital': Number.NaN } }, {}, 'expected a number'],
  [{ cases: ['richr'] }, {}, 'Did you mean "richer"?'],
  [{ set: { name: 'aux' } }, {}, 'Windows reserves this name'],
  [{}, { workers: 0 }, 'workers: expected a whole number'],
  [{}, { until: 'optimise' }, 'Did you mean "optimize"?'],
  [{}, { queue: 'nowhere' }, '--queue'],
  [{}, { out: '' }, "out: the folder's name is empty"],
])('rejects %o and %o as an InputError', async (loading, running, message) => {
  const error = await loadStudy(file, loading)
    .then((study) => study.run({ ...folders('refused'), ...running }))
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});
