import { describe, expect, it } from 'vitest';
import { row } from '../../../finance/markets/parameters.js';
import { inUnitsOf, search } from '../../../finance/markets/search.js';
import { standardised, variancesOf } from '../../../finance/markets/two-layer-dcc/filter.js';
import { fitDcc } from '../../../finance/markets/two-layer-dcc/fit-dcc.js';
import { fitGarch } from '../../../finance/markets/two-layer-dcc/fit-garch.js';
import { persistenceOf } from '../../../finance/markets/two-layer-dcc/system.js';
import { residualsOf } from '../../../numerics/least-squares.js';
import { recordOf, sum } from '../../../schemas/records.js';
import { BENCHMARKS, edited, hasBenchmarks, readRows } from '../data.js';
import { expectNear, expectRecovered, refusal } from '../expectations.js';
import { fitted, simulatedHistory } from '../models.js';
import { withSeries } from '../var-nelson-siegel/fixtures.js';
import { US, usHistory, usModel } from './fixtures.js';

const history = usHistory();
const us = usModel();
const SYMMETRIC = { garch: 'symmetric', max_persistence: 0.999 } as const;

describe('the estimator', () => {
  const settings = {
    model: 'two-layer-dcc',
    macro: [
      { rate: 'short_rate', regressors: ['lag1.short_rate'] },
      { index: 'prices', regressors: ['lag1.prices', 'lag2.short_rate'] },
    ],
    returns: [
      { index: 'bonds', regressors: ['short_rate', 'lag1.bonds'] },
      { index: 'equity', over: 'lag1.short_rate', regressors: ['prices'] },
    ],
  };
  const rowsOf = (factor: string, terms: Record<string, number>) =>
    Object.entries(terms).map(([term, value]) => row(factor, term, value));
  const constant = [
    ...rowsOf('short_rate', { intercept: 0.001, 'lag1.short_rate': 0.9, sd: 0.005 }),
    ...rowsOf('prices', { intercept: 0, 'lag1.prices': 0.5, 'lag2.short_rate': 0.2, sd: 0.01 }),
    ...rowsOf('bonds', { intercept: 0.02, 'lag0.short_rate': -1, 'lag1.bonds': 0.2, sd: 0.1 }),
    ...rowsOf('equity', { intercept: 0.01, 'lag0.prices': -2, sd: 0.3 }),
    row('prices', 'correlation.short_rate', 0.4),
  ];
  const moving = [
    ...rowsOf('bonds', { arch: 0.15, asymmetry: -0.05, garch: 0.75 }),
    ...rowsOf('equity', { arch: 0.04, asymmetry: 0.15, garch: 0.8 }),
    ...rowsOf('model', { 'dcc.alpha': 0.06, 'dcc.beta': 0.88 }),
  ];

  it.each([
    ['dynamic', [...constant, ...moving]],
    ['constant', constant],
  ])('recovers a known system with %s correlation', (correlation, truth) => {
    const given = edited(truth, { 'model steps_per_year': 4, 'equity correlation.bonds': -0.3 });
    const sample = simulatedHistory(fitted(settings, undefined, given), 4000, 'quarter').history;
    const fit = fitted({ ...settings, correlation }, sample);
    expectRecovered(fit.parameters, truth);
    expectNear([fit.value('equity', 'correlation.bonds')], [-0.3], 0.1);
    expect(fit.warnings).toEqual([]);
  });

  it("gives a GARCH fit that does not depend on the data's scale", () => {
    const returns = history.series.bonds_10y.slice(1).map((level, t) => level / history.series.bonds_10y[t] - 1);
    const [small, large] = [1e-3, 1e4].map((scale) => {
      const terms = {
        intercept: returns.map(() => 1),
        rate: history.series.long_rate.slice(0, -1).map((x) => x / scale),
      };
      const limits = { garch: 'threshold', max_persistence: 0.995 } as const;
      const { part } = fitGarch(
        'bonds',
        returns.map((x) => scale * x),
        terms,
        limits,
      );
      return [
        part.coefficients[0] / scale,
        part.coefficients[1] / scale ** 2,
        part.sd / scale,
        part.arch,
        part.asymmetry,
        part.garch,
      ];
    });
    expectNear(small, large, 1e-6);
  });

  it('gives the same fit of the same data', () => {
    expect(usModel().parameters).toEqual(us.parameters);
  });

  it('publishes a path of correlations that ends at the starting state', () => {
    const path = (us.tables?.correlations ?? []).filter(
      ({ factor, other }) => factor === 'equity' && other === 'bonds_10y',
    );
    const q = (one: string, other: string) => us.value(one, `start.covariance.${other}`);
    const last = q('equity', 'bonds_10y') / Math.sqrt(q('equity', 'equity') * q('bonds_10y', 'bonds_10y'));
    expect(path).toHaveLength(us.value('model', 'observations'));
    expect(path.at(-1)).toMatchObject({ date: '2022-09-30', value: last });
    const on = (date: string) => path.find((point) => point.date === date)?.value ?? NaN;
    expect([on('1990-12-31'), on('2012-12-31')].map(Math.sign)).toEqual([1, -1]);
  });

  it('fits the US better with dynamic than with constant correlation, whose path is flat', () => {
    const flat = usModel({ correlation: 'constant' });
    expect(us.value('model', 'log_likelihood')).toBeGreaterThan(flat.value('model', 'log_likelihood') + 14);
    expect(new Set(flat.tables?.correlations?.map(({ value }) => value)).size).toBe(6);
  });

  it.each(['2008Q4', '2012Q4', '2020Q2'])('fits the US to %s with a plausible long run', (date) => {
    const { value } = usModel({}, usHistory(date));
    expectNear([value('short_rate', 'steady_state'), value('long_rate', 'steady_state')], [0.04, 0.055], 0.02);
    expectNear([value('equity', 'log_growth'), value('equity', 'sd') / 2], [0.09, 0.16], 0.03);
  });

  it('warns of an estimate on a bound, and gives it no standard error', () => {
    expect(us.warnings.join()).toMatch(/weight of a rise in the variance of equity ended on its lower bound, 0/);
    expect(us.parameters).toContainEqual(row('equity', 'arch', 0));
    expect(usModel({ max_persistence: 0.6 }).warnings.join()).toMatch(/persistence of .* upper bound, 0.6/);
  });

  it('keeps a variance constant where large shocks are followed by small ones', () => {
    let level = 1;
    const equity = history.series.equity.map((_, t) => (level *= 1 + (t % 2 ? 0.1 : 0.01) * (t % 4 < 2 ? 1 : -1)));
    const fit = usModel({ returns: US.market.returns.with(2, { index: 'equity' }) }, withSeries(history, { equity }));
    expect(fit.warnings.join()).toMatch(/no clustering in the volatility of equity/);
    expect(fit.value('equity', 'garch')).toBe(0);
  });

  it('refuses a history that is short, explosive or collinear', () => {
    expect(() => usModel({}, usHistory('1975Q4'))).toThrow(refusal(/too short: it has 24 quarters/));
    const gap = history.series.gap.map((value, t) => value / 100 + 1.05 ** t / 1e5);
    expect(() => usModel({}, withSeries(history, { gap }))).toThrow(refusal(/fitted to this history is explosive/));
    const twinned = withSeries(history, { bonds_5y: history.series.bonds_10y });
    expect(() => usModel({}, twinned)).toThrow(refusal(/shocks of bonds_5y and bonds_10y are collinear/));
    const equity = history.series.equity.map((_, t) => 1.01 ** t);
    const returns = US.market.returns.with(2, { index: 'equity' });
    expect(() => usModel({ returns }, withSeries(history, { equity }))).toThrow(refusal(/equity is constant/));
  });

  it('refuses a search that does not converge, and does not offer its start', () => {
    const unknowns = [{ name: 'x', lower: -Infinity, upper: Infinity, scale: inUnitsOf(1) }];
    const unbounded = { subject: 'the variance of x', unknowns, starts: [[1]], rows: () => [] };
    expect(() => search({ ...unbounded, build: ([x]) => x, logDensities: (x) => Float64Array.of(x * x) })).toThrow(
      refusal(/The fit of the variance of x did not converge/),
    );
  });
});

describe.skipIf(!hasBenchmarks)('on published data', () => {
  it('meets the GARCH benchmark of Fiorentini, Calzolari and Panattoni', () => {
    const returns = Float64Array.from(readRows(`${BENCHMARKS}/dem2gbp.csv`), ({ DEM2GBP }) => Number(DEM2GBP));
    const { part, logLikelihood } = fitGarch('mark', returns, { intercept: returns.map(() => 1) }, SYMMETRIC);
    const found = [part.coefficients[0], (1 - persistenceOf(part)) * part.sd ** 2, part.arch, part.garch];
    expectNear(found, [-0.00619041, 0.0107613, 0.153134, 0.805974], 1e-5);
    expectNear([logLikelihood], [-1106.608], 5e-4);
  });

  it("lands near Stata's joint DCC fit of three car makers", () => {
    const rows = readRows(`${BENCHMARKS}/stata-stocks.csv`);
    const names = ['toyota', 'nissan', 'honda'];
    const series = recordOf(names, (name) => Float64Array.from(rows, (cells) => Number(cells[name])));
    const lags = recordOf(names, (name) => series[name].subarray(0, -1));
    const fits = names.map((name) => fitGarch(name, series[name].subarray(1), lags, SYMMETRIC));
    const shocks = recordOf(names, (name, i) => {
      const residuals = residualsOf(series[name].subarray(1), Object.values(lags), fits[i].part.coefficients);
      return standardised(residuals, variancesOf(fits[i].part, residuals));
    });
    const total = sum([...fits, fitDcc(shocks, 0.999)].map(({ logLikelihood }) => logLikelihood));
    const weights = fits.slice(0, 2).flatMap(({ part }) => [part.arch, part.garch]);
    expectNear(weights, [0.0608, 0.9222, 0.0844, 0.8994], 0.01);
    expectNear([total], [17484.95], 10);
  });
});
