import { expect, it } from 'vitest';
import { history, Project, STUDY } from '../../cli/rig.js';
import { US, US_SERIES } from './fixtures.js';

it('runs a monthly fund of funds with indexed pensions, and its backtest, through the command line', async () => {
  const study = {
    ...STUDY,
    history: { file: 'history.csv', series: US_SERIES },
    market: { model: 'var-nelson-siegel', ...US, indices: ['prices'] },
    assets: {
      cash: { type: 'money-market', rate: 'short_rate' },
      bonds: { type: 'zero-coupon', maturity: 10 },
      equity: { type: 'index', index: 'equity' },
    },
    liabilities: { ...STUDY.liabilities, valuation: {} },
    strategies: [{ type: 'fixed-mix', risky_share: [0, 1] }],
    mixes: { safe: { bonds: 1 }, risky: { equity: 1 } },
    backtest: { from: '2006-10', every: 'month', compare: ['fixed-mix-0'] },
  };
  const project = new Project(study, { 'history.csv': history('1985-01', '2006-12') });
  const run = await project.run();
  const [before, after] = ['2006-10-31', '2006-11-30'].map((date) =>
    project.value(run, 'history', { date, series: 'y10' }),
  );
  const earned = project.value(run, 'backtest', { date: '2006-11-30', strategy: 'fixed-mix-0' }, 'net_return');
  // The fitted curve passes near the quoted yield, but not through it.
  expect(earned).toBeCloseTo(before / 12 - 10 * (after - before), 2);
  expect(project.rows(run, 'backtest', { strategy: 'optimal' })).toHaveLength(3);
  expect(project.rows(run, 'impulse_responses', { time: 10 })).toHaveLength(36);
}, 30_000);
