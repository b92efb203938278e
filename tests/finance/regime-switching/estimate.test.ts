import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { curveOf } from '../../../finance/markets/index.js';
import { logMean, type Structure } from '../../../finance/markets/regime-switching/economy.js';
import { fitRegimes } from '../../../finance/markets/regime-switching/fit-regimes.js';
import { sum } from '../../../schemas/records.js';
import { readRows } from '../data.js';
import { mean, refusal } from '../expectations.js';
import { simulated, simulatedHistory } from '../models.js';
import { fittedEconomy, paperModel, usHistory } from './fixtures.js';

const PUBLIC_HISTORY = '../shared/data/public/market/us-monthly-full.csv';

function expectWithin(value: number, least: number, most: number) {
  expect(value).toBeGreaterThan(least);
  expect(value).toBeLessThan(most);
}

it.each([
  ['month', 12],
  ['quarter', 4],
] as const)('recovers known parameters, away from its priors, from 6000 %ss', (frequency, steps) => {
  const truth = paperModel({
    'model steps_per_year': steps,
    'real_rate speed': 0.6,
    'real_rate risk_premium': 0.01,
    'real_target speed': 0.07,
    'inflation speed': 0.8,
    'prices volatility': 0.005,
  });
  const fit = fittedEconomy({}, simulatedHistory(truth, 6000, frequency).history);
  const estimated = fit.parameters.filter(({ stdError }) => stdError !== null);
  expect(estimated).toHaveLength(16);
  for (const { factor, term, value, stdError } of estimated) {
    expect(Math.abs(value - truth.value(factor, term)), `${factor} ${term}`).toBeLessThan(3.5 * Number(stdError));
    if (/speed|volatility/.test(term)) expect(stdError).toBeLessThan(0.2 * value);
  }
  expect(fit.value('inflation', 'mean')).toBeCloseTo(0.048, 2);
  expect(fit.value('real_rate', 'risk_premium')).toBeCloseTo(0.01, 2);
  expect(fit.warnings).toEqual([]);
});

it.skipIf(!existsSync(new URL(`../../../${PUBLIC_HISTORY}`, import.meta.url)))('meets the two-regime benchmark', () => {
  const levels = readRows(PUBLIC_HISTORY)
    .filter(({ date }) => date >= '1955-12' && date <= '1999-12')
    .map((row) => Number(row.equity_tr_eom));
  const returns = Float64Array.from(levels.slice(1), (level, t) => Math.log(level / levels[t]));
  const { part, logLikelihood } = fitRegimes(paperModel().structure as Structure, returns, 12);
  const found = part.flatMap((regime) => [logMean(regime), regime.volatility, 1 - regime.stay]);
  // The maximum as SciPy's Nelder-Mead finds it. The benchmark's own values lie 0.0007 of log-likelihood below.
  const maximum = [0.012462, 0.035149, 0.03838, -0.018757, 0.075307, 0.377818];
  expect(found).toEqual(maximum.map((value) => expect.closeTo(value, 4)));
  expect(logLikelihood).toBeCloseTo(953.107634, 5);
  expect(found).toEqual([0.0125, 0.0351, 0.0385, -0.0186, 0.0753, 0.3776].map((value) => expect.closeTo(value, 3)));
});

it.each(['1953-04', '1985-01'])(
  'fits US history from %s to dates in and out of crises, and simulates sensibly',
  (from) => {
    for (const to of ['2007-12', '2008-12', '2012-06', '2016-03', '2020-06', '2022-06', '2022-09']) {
      const model = fittedEconomy({}, usHistory({ from, to }));
      expect(model.warnings).toEqual([]);
      expectWithin(model.value('inflation', 'start'), -0.04, 0.1);
      const { constant = NaN, loadings = {} } = curveOf(model)?.logPrice('nominal', 30) ?? {};
      const logPrice = constant + sum(Object.keys(loadings).map((name) => loadings[name] * model.value(name, 'start')));
      expectWithin(-logPrice / 30, 0.01, 0.06);
      const at = simulated(model, 256, 30);
      expectWithin(mean(at('short_rate')), 0.01, 0.06);
      expectWithin(mean(at('prices')) / 30, 0.02, 0.05);
      expectWithin(mean(at('equity')) / 30, 0.04, 0.13);
      expectWithin(Math.max(...at('bond_yield')), 0.06, 0.2);
    }
  },
);

it('starts in the wild regime after a crash, and gives the same fit twice', () => {
  const [calm, crash, again] = ['2017-12', '2008-10', '2008-10'].map((to) =>
    fittedEconomy({}, usHistory({ from: '1985-01', to })),
  );
  expect(calm.value('equity', 'start.regime1')).toBeGreaterThan(0.9);
  expect(crash.value('equity', 'start.regime1')).toBeCloseTo(1 - crash.value('equity', 'regime2.stay'), 6);
  expect(again.parameters).toEqual(crash.parameters);
});

it('warns of an estimate on a bound, and gives it no standard error', () => {
  const fit = fittedEconomy(
    {},
    simulatedHistory(paperModel({ 'inflation speed': 20, 'inflation volatility': 0.1 }), 1200).history,
  );
  expect(fit.warnings).toContainEqual(expect.stringMatching(/speed of inflation ended on its upper bound, 6/));
  expect(fit.parameters).toContainEqual({
    factor: 'inflation',
    term: 'speed',
    value: expect.closeTo(6, 12),
    stdError: null,
  });
});

it('refuses a history that is short, constant, in per cent or of returns', () => {
  const history = usHistory();
  const fit = (name: string, change: (value: number) => number) => () =>
    fittedEconomy({}, { ...history, series: { ...history.series, [name]: history.series[name].map(change) } });
  expect(() => fittedEconomy({}, usHistory({ from: '2018-01' }))).toThrow(refusal(/57 months.*needs 120/));
  expect(fit('prices', () => 100)).toThrow(refusal(/prices is constant/));
  expect(fit('bond_yield', (rate) => 100 * rate)).toThrow(refusal(/bond_yield in 1953-04.*unit: percent/));
  expect(fit('equity', () => -0.01)).toThrow(refusal(/equity in 1953-04.*positive level/));
});
