import { beforeAll, describe, expect, it } from 'vitest';
import { sum } from '../../schemas/records.js';
import { Project, type Run } from '../cli/rig.js';
import { measuresOf, pipeline } from './pipelines.js';

describe('the liability-driven US study, backtested through 2008', () => {
  const US = pipeline('us-ldi');
  const backtest = { ...US.backtest, from: '2008-06' };
  const project = new Project({
    ...US,
    as_of: '2008-12',
    scenarios: { ...US.scenarios, train: 200, test: 0, years: 5 },
    backtest,
    cases: { frontier: { optimize: { method: 'surplus-frontier', points: 3 }, backtest } },
  });
  let run: Run;
  beforeAll(async () => {
    run = await project.run('--until', 'backtest');
  });
  const record = (strategy, name = 'base') => project.rows(run, 'backtest', { case: name, strategy });
  const weights = (strategy, asset, name = 'base') =>
    project.rows(run, 'backtest_allocation', { case: name, strategy, asset }).map(({ weight }) => weight);

  it.each(['base', 'frontier'])('decides at every date of the %s case, and keeps its books', (name) => {
    const rows = record('optimal', name);
    expect(rows.map(({ status }) => status)).toEqual(['decided', 'decided', 'decided']);
    expect(rows[0].funding_ratio).toBeCloseTo(1.05, 12);
    for (const i of [1, 2]) {
      const { wealth, claims, net_return } = rows[i];
      // Claims leave month by month, so they miss part of the return.
      expect(Math.abs(rows[i - 1].wealth * (1 + net_return) - claims - wealth)).toBeLessThan(0.25 * claims);
    }
  });

  it('steers extended CPPI by the realised funding ratio', () => {
    const name = 'extended-cppi-m3-k80';
    const plain = record(name).map(
      ({ funding_ratio }) => 0.8 * Math.min(1, Math.max(0, 3 * (1 - 0.8 / funding_ratio))),
    );
    expect(weights(name, 'equity')).toEqual(plain.map((weight) => expect.closeTo(weight, 10)));
    expect(plain[2]).toBeLessThan(plain[0]);
  });

  it('loses less in the crash with the least-variance mix, which is mostly linkers', () => {
    for (const weight of weights('optimal', 'linkers', 'frontier')) expect(weight).toBeGreaterThan(0.5);
    expect(record('optimal', 'frontier')[2].funding_ratio).toBeGreaterThan(record('fixed-mix-60')[2].funding_ratio);
  });
});

it('runs extended CPPI under VEqC-GARCH in the protected case of the US study', async () => {
  const US = pipeline('us-pension');
  const project = new Project({ ...US, scenarios: { ...US.scenarios, train: 500, test: 0 }, backtest: undefined });
  const run = await project.run('--case', 'protected', '--until', 'optimize');
  const where = { case: 'protected' };
  const ratio = project.value(run, 'funding', where, 'funding_ratio');
  const strategy = 'extended-cppi-m2-k70';
  const weight = (asset) => project.value(run, 'allocation', { ...where, strategy, asset }, 'weight');
  expect([weight('equity'), weight('matching')]).toEqual(
    [2 * (1 - 0.7 / ratio), 1 - 2 * (1 - 0.7 / ratio)].map((share) => expect.closeTo(share, 10)),
  );
  const risk = measuresOf(project, run, where);
  expect(risk('optimal').cvar).toBeLessThanOrEqual(risk(strategy).cvar);
  expect(sum(project.rows(run, 'weights', where).map((row) => row.weight))).toBeCloseTo(1, 9);
});
