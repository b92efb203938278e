import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import type { History } from '../../../finance/markets/history.js';
import { completeHistory } from '../../../finance/markets/index.js';
import { type Parameter, readerOf } from '../../../finance/markets/parameters.js';
import { estimate } from '../../../finance/markets/var-nelson-siegel/estimate.js';
import { fitCurves, observe } from '../../../finance/markets/var-nelson-siegel/observe.js';
import { coefficientTerms, readVar, type Structure } from '../../../finance/markets/var-nelson-siegel/table.js';
import { covarianceOf } from '../../../numerics/loadings.js';
import { cholesky, dot, multiply } from '../../../numerics/matrix.js';
import { CURVE_FACTORS, VAR_STATE } from '../../../schemas/factors.js';
import { recordOf } from '../../../schemas/records.js';
import { normalsOf } from '../../numerics/lanes.js';
import { BENCHMARKS, edited, hasBenchmarks, readRows, readText } from '../data.js';
import { expectNear, expectRecovered, mean, refusal } from '../expectations.js';
import { stepped } from '../models.js';
import { fittedVar, PAPER, US, usHistory, withSeries } from './fixtures.js';

const history = usHistory();
const us = fittedVar(US, history);
const structure = us.structure as Structure;

/** Index levels and yields from a VAR, by a plain recursion that shares no code with the model's. */
function historyFrom(rows: Parameter[], periods: number): History {
  const { intercepts, slopes, deviations, correlations } = readVar(structure, rows);
  const root = cholesky(covarianceOf(deviations, correlations)) ?? [];
  const normals = normalsOf(Math.ceil((5 * periods) / 64) + 1);
  const states = slopes.slice(1).map(() => [0.017, -4.087, 0.012, 0.022, 0.106]);
  for (let t = states.length; t < periods; t++) {
    const shocks = multiply(root, [...normals.subarray(5 * t, 5 * t + 5)]);
    const next = (i: number) => slopes.slice(1).reduce((x, a, k) => x + dot(a[i], states[t - 1 - k]), intercepts[i]);
    states.push(shocks.map((shock, i) => next(i) + shock));
  }
  let level = 1;
  const yieldAt = (years: number) => {
    const decayed = Math.exp(-0.0609 * years);
    const slope = (1 - decayed) / (0.0609 * years);
    return Float64Array.from(states, ([, , b1, b2, b3]) => b1 + b2 * slope + b3 * (slope - decayed));
  };
  const series = {
    equity: Float64Array.from(states, ([growth]) => (level *= Math.exp(growth))),
    price: Float64Array.from(states, () => 100),
    dividend: Float64Array.from(states, ([, ratio]) => 100 * Math.exp(ratio)),
    ...recordOf(Object.values(US.curve), (name) => yieldAt(Number(name.slice(1)))),
  };
  return { frequency: 'quarter', months: states.map((_, t) => 24002 + 3 * t), series };
}

describe('the estimator', () => {
  const secondOrder = edited(PAPER, {
    ...Object.fromEntries(VAR_STATE.flatMap((one) => VAR_STATE.map((other) => [`${one} lag2.${other}`, 0]))),
    'equity_return lag2.equity_return': 0.1,
  });

  it.each([
    [1, PAPER],
    [2, secondOrder],
  ])('recovers a known VAR(%i), and the BIC its order', (order, truth) => {
    const fit = fittedVar({ ...US, decay: 0.0609, order: 'bic' }, historyFrom(truth, 4000));
    expect(fit.value('model', 'order')).toBe(order);
    expect(fit.value('model', 'curve_error')).toBeLessThan(1e-12);
    expectRecovered(
      fit.parameters,
      truth.filter(({ factor }) => factor !== 'model'),
    );
  });

  it('gives the t-statistics and R-squared of the textbook formulae', () => {
    const { series } = observe(structure, 0.7308, history);
    const x = new Matrix(Array.from(series[0].subarray(1), (_, t) => [1, ...series.map((values) => values[t])]));
    const y = Matrix.columnVector([...series[2].subarray(1)]);
    const precision = inverse(x.transpose().mmul(x));
    const coefficients = precision.mmul(x.transpose()).mmul(y);
    const squares = Matrix.sub(y, x.mmul(coefficients)).norm() ** 2;
    const wanted = precision.diag().map((entry, k) => coefficients.get(k, 0) / Math.sqrt((entry * squares) / (80 - 6)));
    expectNear(
      coefficientTerms(VAR_STATE, 1).map((term) => us.value('level', `t.${term}`)),
      wanted,
      1e-6,
    );
    expect(us.value('level', 'r_squared')).toBeCloseTo(1 - squares / (79 * y.variance()), 9);
    expect(us.value('model', 'observations')).toBe(80);
  });

  it('does not depend on the units of its indices', () => {
    const scaled = recordOf(['equity', 'price', 'dividend'], (name) => history.series[name].map((x) => 1e6 * x));
    const values = ({ parameters }: typeof us) => parameters.map(({ value }) => value);
    expectNear(values(fittedVar(US, withSeries(history, scaled))), values(us), 1e-7);
  });

  it('starts at the last observation, or on request at the steady state', () => {
    const { series } = completeHistory(us, history);
    const [start] = stepped(us, []);
    for (const name of [...CURVE_FACTORS, 'short_rate']) expect(start[name]).toBeCloseTo(series[name][81], 14);
    const steady = fittedVar({ ...US, start: 'steady-state' }, history);
    for (const name of VAR_STATE) expect(steady.value(name, 'start')).toBe(us.value(name, 'steady_state'));
  });

  it('steps a second order and a further index as their rows say', () => {
    const fit = fittedVar({ ...US, order: 2, indices: ['prices'] }, history);
    const names = [...VAR_STATE, 'prices'];
    const next = (lags: number[][]) =>
      names.map((name) =>
        dot(
          coefficientTerms(names, 2).map((term) => fit.value(name, term)),
          [1, ...lags.flat()],
        ),
      );
    const [now, before] = ['start', 'start.lag1'].map((term) => names.map((name) => fit.value(name, term)));
    const first = next([now, before]);
    const second = next([first, now]);
    const [, , after] = stepped(fit, [names.map(() => 0), names.map(() => 0)]);
    expectNear([after.level, after.prices], [second[2], first[5] + second[5]], 1e-13);
    expect(now[5]).toBeCloseTo(Math.log(history.series.prices[81] / history.series.prices[80]), 14);
  });

  it("warns of a decay that looks like a month's", () => {
    const curve = { 1: 'y1', 5: 'y5', 10: 'y10' };
    expect(fittedVar({ ...US, curve, decay: 0.0609 }, history).warnings.join()).toMatch(/peak at 29.45 years/);
    expect(us.warnings).toEqual([]);
  });

  it('refuses a history that is short, explosive or collinear', () => {
    expect(() => fittedVar(US, usHistory('2005Q1'))).toThrow(refusal(/too short: it has 12 quarters/));
    const dividend = history.series.dividend.map((paid, t) => paid * Math.exp(1.06 ** t / 20));
    expect(() => fittedVar(US, withSeries(history, { dividend }))).toThrow(
      refusal(/fitted to this history is explosive/),
    );
    const twinned = withSeries(history, { twin: history.series.equity });
    expect(() => fittedVar({ ...US, indices: ['twin'] }, twinned)).toThrow(
      refusal(/lag1.equity_return and lag1.twin are collinear/),
    );
  });
});

describe.skipIf(!hasBenchmarks)('on published data', () => {
  it('finds the mean factors of Diebold and Li', () => {
    const rows = readRows(`${BENCHMARKS}/diebold-li-yields.csv`).filter(({ date }) => date >= '1985-01');
    const columns = Object.keys(rows[0]).slice(1);
    const curve = Object.fromEntries(columns.map((column) => [Number(column.slice(1)) / 12, column]));
    const series = recordOf(columns, (column) => Float64Array.from(rows, (cells) => Number(cells[column]) / 100));
    const months = rows.map((_, t) => t);
    const { factors } = fitCurves({ ...structure, curve }, 0.7308, { frequency: 'month', months, series });
    expectNear(
      factors.map((values) => 100 * mean(values)),
      [7.579, -2.098, -0.162],
      1e-3,
    );
  });

  it("finds Lütkepohl's investment equation", () => {
    const lines = readText(`${BENCHMARKS}/lutkepohl-e1.dat`).split('\n');
    const levels = lines.filter((line) => /^\s*\d+\s+\d+\s+\d+\s*$/.test(line)).map((line) => line.trim().split(/\s+/));
    const names = ['investment', 'income', 'consumption'];
    const series = names.map((_, i) =>
      Float64Array.from({ length: 75 }, (_, t) => Math.log(+levels[t + 1][i] / +levels[t][i])),
    );
    const { required } = readerOf(estimate(names, series, 2));
    const found = coefficientTerms(names, 2).map((term) => required('investment', term));
    expectNear(found, [-0.017, -0.32, 0.146, 0.961, -0.161, 0.115, 0.934], 5e-4);
  });
});
