import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { returnsInto } from '../../../finance/assets/index.js';
import { curveOf, innovationLoadings } from '../../../finance/markets/index.js';
import { yieldLoadings } from '../../../finance/markets/var-nelson-siegel/curve.js';
import { readVar, type Structure } from '../../../finance/markets/var-nelson-siegel/table.js';
import { quantiles } from '../../../finance/risk/quantiles.js';
import { shockedModel, shockReturns } from '../../../finance/stress.js';
import { covarianceOf } from '../../../numerics/loadings.js';
import { rootsOf } from '../../../numerics/long-run.js';
import { dot } from '../../../numerics/matrix.js';
import { CURVE_FACTORS, VAR_STATE } from '../../../schemas/factors.js';
import { market } from '../../../schemas/market.js';
import { mapValues, sum } from '../../../schemas/records.js';
import { expectMean, expectNear, refusal } from '../expectations.js';
import { simulated, stepped } from '../models.js';
import { fittedVar, PAPER, paperModel, US, usHistory } from './fixtures.js';

const paper = paperModel();
const system = readVar(paper.structure as Structure, paper.parameters);
const STEADY = [0.017374, -4.087, 0.011995, 0.022203, 0.10559];
const CALM = [0, 0, 0, 0, 0];
const zero = (maturity: number) => ({ type: 'zero-coupon', maturity, indexed: false }) as const;

const responses = (shock: string, factor: string) =>
  (paper.tables?.impulse_responses ?? []).flatMap((r) => (r.shock === shock && r.factor === factor ? r.value : []));

describe('the VAR of Ferstl and Weissensteiner', () => {
  it('has their steady state and roots, and starts at the steady state', () => {
    for (const term of ['steady_state', 'start']) {
      expectNear(
        VAR_STATE.map((name) => paper.value(name, term)),
        STEADY,
        1e-12,
      );
    }
    expectNear(rootsOf(system), [0.9607, 0.9209, 0.9164, 0.6887, 0.0998], 5e-5);
    expectNear(system.intercepts, [0.364768, -0.135296, 0.016272, 0.00323, -0.008594], 5e-7);
  });

  it('gives the check values of the curve and of a calm quarter', () => {
    const [start, next] = stepped(paper, [CALM]);
    const yields = [0.25, 1, 5, 10, 30].map((maturity) => {
      const loadings = curveOf(paper)?.logPrice('nominal', maturity).loadings ?? {};
      return (-100 * sum(CURVE_FACTORS.map((name) => loadings[name] * start[name]))) / maturity;
    });
    expectNear(yields, [3.482553, 3.662305, 4.429294, 5.027469, 5.36988], 5e-7);
    const assets = {
      equity: { type: 'index', index: 'equity' },
      bill: zero(0.25),
      medium: zero(5),
      long: zero(10),
      cash: { type: 'money-market', rate: 'short_rate' },
    } as const;
    const trajectory = mapValues(start, (value, name) => [value, next[name]]);
    const returns = Object.values(returnsInto(1, trajectory, 4, assets, curveOf(paper)));
    expectNear(returns, [1.017526, 1.008744, 1.013032, 1.01485, 1.008744], 5e-7);
  });

  const MATURITIES = [1, 5, 10, 15, 20, 25, 30];
  const TABLE_4 = [
    [1.4803, 2.7717, 3.6415, 4.0571, 4.2575, 4.3188, 4.2879],
    [3.6638, 4.4138, 5.0169, 5.3405, 5.4623, 5.4533, 5.3649],
    [5.8811, 6.1633, 6.4625, 6.6733, 6.7106, 6.6238, 6.4721],
  ];
  const inPercent = (maturity: number) => yieldLoadings(0.0609, maturity).map((loading) => 100 * loading);

  it('meets Table 4 after four quarters, in closed form from its impulse responses', () => {
    const [lower, median, upper] = [-1.959964, 0, 1.959964].map((score) =>
      MATURITIES.map((maturity) => {
        const moves = VAR_STATE.flatMap((shock) =>
          [0, 1, 2, 3].map((t) =>
            dot(
              inPercent(maturity),
              CURVE_FACTORS.map((name) => responses(shock, name)[t]),
            ),
          ),
        );
        return dot(inPercent(maturity), STEADY.slice(2)) + score * Math.hypot(...moves);
      }),
    );
    expectNear(lower, [1.4498, 2.7365, 3.6092, 4.0281, 4.2246, 4.2946, 4.2695], 1e-4);
    expectNear([lower, median, upper].flat(), TABLE_4.flat(), 0.05);
  });

  it('meets Table 4 by simulation', () => {
    const afterYear = simulated(paper, 50_000, 1);
    const factors = CURVE_FACTORS.map((name) => afterYear(name));
    for (const [k, maturity] of MATURITIES.entries()) {
      const weights = inPercent(maturity);
      const yields = factors[0].map((_, i) => dot(weights, [factors[0][i], factors[1][i], factors[2][i]]));
      expectNear(
        quantiles(yields, [0.025, 0.5, 0.975]),
        TABLE_4.map((line) => line[k]),
        0.1,
      );
    }
  });

  it('offers loadings that are the Cholesky factor of its correlations, and steps on them', () => {
    const loadings = new Matrix(innovationLoadings(paper) ?? []);
    expectNear(loadings.mmul(loadings.transpose()).to1DArray(), system.correlations.flat(), 1e-14);
    const shocks = [1, -2, 0.5, 0.25, -1];
    const [, next] = stepped(paper, [shocks]);
    const wanted = STEADY.map((mean, i) => mean + system.deviations[i] * dot(loadings.getRow(i), shocks));
    expectNear([next.equity, next.level, next.slope, next.curvature], wanted.toSpliced(1, 1), 1e-13);
    expect(sum(VAR_STATE.map((shock) => responses(shock, 'level')[0] * responses(shock, 'slope')[0]))).toBeCloseTo(
      covarianceOf(system.deviations, system.correlations)[2][3],
      14,
    );
  });
});

describe('a given VAR', () => {
  it('lets a stress move the curve, and a zero-coupon bond with it', () => {
    const [start] = stepped(shockedModel(paper, { level: 0.01 }), []);
    expect(start.short_rate).toBeCloseTo(0.04482553, 8);
    const { bond } = shockReturns({ rates: { level: 0.01 }, indices: {} }, paper, { bond: zero(10) });
    expect(bond).toBeCloseTo(Math.exp(-0.1), 12);
  });

  it('does not clamp a negative rate', () => {
    expect(stepped(paperModel({ 'level start': -0.04 }), [])[0].short_rate).toBeCloseTo(0.03482553 - 0.051995, 8);
  });

  it('settles at its views, and holds the other steady states', () => {
    const viewed = paperModel({}, { views: { equity: 0.05, level: 0.03 } });
    const steady = VAR_STATE.map((name) => viewed.value(name, 'steady_state'));
    expectNear(steady, STEADY.with(0, Math.log(1.05) / 4).with(2, 0.03), 1e-12);
    expectMean(simulated(viewed, 4000, 10)('equity'), 10 * Math.log(1.05));
  });

  it('takes back its own published table unchanged', () => {
    const settings = { ...US, order: 2, indices: ['prices'], views: { equity: 0.06 } };
    const first = fittedVar(settings, usHistory());
    const again = fittedVar({ indices: ['prices'], views: settings.views }, undefined, first.parameters);
    expect(first.parameters).toEqual(expect.arrayContaining(again.parameters));
    expect(again.value('level', 'start.lag1')).not.toBe(again.value('level', 'start'));
  });

  it.each([
    [{ 'level lag1.level': 1.2 }, {}, /explosive: its largest root is 1\.\d+/],
    [{ 'slope correlation.level': 0.9 }, {}, /not positive definite: the correlations of .*level, slope and curvature/],
    [{ 'slope lag1.level': null }, {}, /no lag1.level for slope/],
    [{ 'slope lag1.levl': 0 }, {}, /Did you mean "lag1.level"/],
    [{ 'level sd': 1.64 }, {}, /a decimal/],
    [{ 'model decay': 0 }, {}, /a decay a year/],
    [{ 'model decay': null }, {}, /or set market.decay/],
    [{}, { decay: 0.7308 }, /market.decay is 0.7308, but that of market.parameters is 0.0609/],
    [{}, { order: 2 }, /market.order is 2/],
    [{}, { start: 'last' }, /there is no history/],
    [{}, { views: { short_rate: 0.03 } }, /views.short_rate cannot be set/],
  ])('is refused with %j and %j', (changes, settings, message) => {
    expect(() => paperModel(changes, settings)).toThrow(refusal(message));
  });

  it('needs the curve only to read a history', () => {
    expect(() => fittedVar({ ...US, curve: undefined }, usHistory(), PAPER)).toThrow(
      refusal(/market.curve is missing/),
    );
  });

  it.each([
    [{ decay: 0 }, /0.0609 a month is 0.7308 a year/],
    [{ decay: 30 }, /from 0.01 to 10/],
    [{ curve: { 1: 'a', 5: 'b' } }, /three maturities/],
    [{ curve: { 1: 'a', 5: 'b', '10y': 'c' } }, /a maturity in years/],
    [{ order: 'aic' }, /or bic/],
    [{ indices: ['dividend_price'] }, /a variable of this name/],
  ])('has no setting %j', (settings, message) => {
    expect(market.safeParse({ model: 'var-nelson-siegel', ...settings }).error?.message).toMatch(message);
  });
});
