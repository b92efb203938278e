import { beforeAll, expect, test } from 'vitest';
import { Project, type Run, STUDY } from '../cli/rig.js';

const study = {
  ...STUDY,
  fund: { funding_ratio: 1.1 },
  scenarios: { train: 300, test: 300, years: 6, chunk_size: 300 },
  optimize: { ...STUDY.optimize, weight_bounds: { 'fixed-mix-50': [0.2, 1] } },
  report: { html: false, strategies: ['cppi-m2-r5'] },
};
const project = new Project(study);
let run: Run;
beforeAll(async () => {
  run = await project.run();
});

const risk = (strategy: string, measure: string, column?: string) =>
  project.value(run, 'risk', { sample: 'test', strategy, measure }, column);

test("CPPI's risky share is twice its cushion above the published floor", () => {
  const floor = project.value(run, 'floors', { floor_rate: 0.05, time: 3 });
  const rows = project.rows(run, 'risky_share', { strategy: 'cppi-m2-r5', time: 3 });
  expect(rows.filter(({ share }) => Number(share) > 0 && Number(share) < 1).length).toBeGreaterThan(20);
  for (const { wealth, share } of rows)
    expect(share).toBeCloseTo(Math.min(1, Math.max(0, 2 * (1 - floor / Number(wealth)))), 9);
});

test("the gain is the rival's CVaR less the blend's, and pairing makes its error the smaller", () => {
  const [{ rival, value, std_error }] = project.rows(run, 'gain', { sample: 'test' });
  expect(value).toBeCloseTo(risk(`${rival}`, 'cvar') - risk('optimal', 'cvar'), 9);
  expect(std_error).toBeLessThan(
    Math.hypot(risk(`${rival}`, 'cvar', 'std_error'), risk('optimal', 'cvar', 'std_error')),
  );
});

test('the distribution and the convergence agree with the risk table', () => {
  const where = { sample: 'test', strategy: 'optimal' };
  expect(project.value(run, 'distribution', { ...where, quantile: 0.1 })).toBeCloseTo(-risk('optimal', 'var'), 9);
  expect(project.value(run, 'convergence', { ...where, scenarios: 300 })).toBeCloseTo(risk('optimal', 'cvar'), 9);
});

test("historical growth is the history's, and simulated growth the view's", () => {
  const equity = (date: string) => project.value(run, 'history', { series: 'equity', date });
  const [row] = project.rows(run, 'moments', { factor: 'equity', measure: 'mean' });
  expect(row.historical).toBeCloseTo(Math.log(equity('2006-12-31') / equity('1995-12-31')) / 11, 12);
  expect(row.median).toBeCloseTo(Math.log(1.07), 2);
});

test('standardised residuals have a standard deviation near 1', () => {
  const rows = project.rows(run, 'diagnostics', { measure: 'sd' });
  expect(rows).toHaveLength(4);
  for (const { value } of rows) expect(Math.abs(Number(value) - 1)).toBeLessThan(0.15);
});

test('no table depends on the chunk size', async () => {
  expect(project.tables(await project.run('--set', 'scenarios.chunk_size=100'))).toEqual(project.tables(run));
});

test('a tail of a few scenarios is warned of', async () => {
  const thin = await project.run('--set', 'optimize.confidence=99%');
  expect(project.rows(thin, 'notes', { kind: 'tail' }).map(({ message }) => message)).toContainEqual(
    expect.stringContaining('Raise scenarios.test'),
  );
});
