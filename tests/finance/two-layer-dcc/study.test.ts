import { expect, it } from 'vitest';
import { Project, STUDY, shipped } from '../../cli/rig.js';
import { US } from './fixtures.js';

it('runs a fund of funds and its backtest through the command line', async () => {
  const study = {
    ...STUDY,
    as_of: '2009-12',
    history: { ...US.history, file: 'history.csv' },
    market: US.market,
    assets: {
      cash: { type: 'index', index: 'money' },
      bonds: { type: 'index', index: 'bonds_10y' },
      equity: { type: 'index', index: 'equity' },
    },
    liabilities: { ...STUDY.liabilities, valuation: {} },
    strategies: [{ type: 'fixed-mix', risky_share: [0, 1] }],
    mixes: { safe: { cash: 1 }, risky: { equity: 1 } },
    backtest: { from: '2008-12', every: 'quarter', compare: ['fixed-mix-0'] },
  };
  const project = new Project(study, { 'history.csv': shipped('data/us-quarterly.csv') });
  const run = await project.run();
  const where = { date: '2009-03-31' };
  const rate = project.value(run, 'history', { ...where, series: 'short_rate' });
  expect(project.value(run, 'backtest', { ...where, strategy: 'fixed-mix-0' }, 'net_return')).toBeCloseTo(rate / 4, 9);
  expect(project.rows(run, 'backtest', { strategy: 'optimal' })).toHaveLength(5);
  expect(project.rows(run, 'correlations', { date: '2009-12-31' })).toHaveLength(6);
}, 30_000);
