import { describe, expect, it } from 'vitest';
import type { History } from '../../../finance/markets/history.js';
import { completeHistory } from '../../../finance/markets/index.js';
import { shockedModel } from '../../../finance/stress.js';
import { deviationOf } from '../../../numerics/statistics.js';
import { observedFactors } from '../../../schemas/factors.js';
import { market } from '../../../schemas/market.js';
import { expectNear, mean, refusal } from '../expectations.js';
import { fitted, simulated, stepped } from '../models.js';
import { paperModel, THESIS, US, usModel } from './fixtures.js';

const paper = paperModel();
const RETURNS = ['euro_bonds', 'other_bonds', 'linkers', 'equity', 'commodities'];
const SHOCKS = [1, -1, 0.5, -0.5, 0.25, -1, 0.5, 1, -2, 0.5];

const ratesInto = (path: Record<string, number>[], t: number, names: string[]) =>
  names.map((name) => 4 * Math.expm1(path[t][name] - path[t - 1][name]));

describe("Hosseinzadeh's economy", () => {
  it('starts where it would rest without shocks', () => {
    const names = ['gap', 'prices', 'short_rate', 'long_rate', ...RETURNS];
    const wanted = [
      0.002150512, 0.0215889583, 0.0350143819, 0.0419581471, 0.046832115, 0.041598733, 0.0721837333, 0.0749646424,
      0.0840722818,
    ];
    expectNear(
      names.map((name) => paper.value(name, 'start')),
      wanted,
      1e-10,
    );
  });

  it('takes two steps as an independent implementation does', () => {
    const path = stepped(paper, [SHOCKS, SHOCKS]);
    const macro = [path[1].gap, ...ratesInto(path, 1, ['prices']), path[1].long_rate];
    expectNear(macro, [0.007850512, 0.0146360737, 0.0411054747], 1e-8);
    const wanted = [
      [0.0436989893, 0.0181894712, 0.0444297904, 0.0764649002, 0.1129757931, 0.0592423085],
      [0.0501076954, -0.025949079, 0.0367638731, 0.070094401, 0.2692671179, 0.1782817739],
    ];
    for (const t of [1, 2]) expectNear(ratesInto(path, t, ['money', ...RETURNS]), wanted[t - 1], 1e-8);
  });

  it('gives the reference returns of the tenth year', () => {
    const at = simulated(paper, 20_000, 10);
    const wanted = { money: [3.6, 2.5], euro_bonds: [4.8, 4.6], other_bonds: [4.2, 2.6], linkers: [7.4, 3.1] };
    for (const [name, [centre, spread]] of Object.entries({
      ...wanted,
      equity: [9.4, 25.7],
      commodities: [9.3, 16.3],
    })) {
      const before = at(name, 9);
      const returns = at(name).map((log, i) => 100 * Math.expm1(log - before[i]));
      // The reference is rounded, and is itself a sample of this size.
      const tolerance = 0.05 + 4 * spread * Math.sqrt(2 / 20_000);
      expectNear([mean(returns), deviationOf(returns)], [centre, spread], tolerance);
    }
  });

  it('with constant correlation takes the same first step, and then keeps its risk', () => {
    const constant = stepped(paperModel({}, { correlation: 'constant' }), [SHOCKS, SHOCKS]);
    expectNear(Object.values(constant[1]), Object.values(stepped(paper, [SHOCKS])[1]), 1e-13);
    const surpriseOfLinkers = (t: number) => {
      const [linkers, prices] = ratesInto(constant, t, ['linkers', 'prices']);
      return linkers + 0.286524 * prices + 0.134399 * constant[t - 1].short_rate + 1.91733 * constant[t].long_rate;
    };
    expect(surpriseOfLinkers(2)).toBeCloseTo(surpriseOfLinkers(1), 12);
  });

  it('lets an index lose at most 95% in a step', () => {
    expect(stepped(paper, [SHOCKS.with(4, -100)])[1].equity).toBeCloseTo(Math.log(0.05), 12);
  });

  it('grows as its views say', () => {
    const viewed = paperModel({}, { views: { equity: 0.05, short_rate: 0.02 } });
    const at = simulated(viewed, 4000, 40);
    expect(viewed.value('equity', 'log_growth')).toBeCloseTo(Math.log(1.05), 12);
    expectNear([(mean(at('equity')) - mean(at('equity', 10))) / 30], [Math.log(1.05)], 0.002);
    expectNear([mean(at('short_rate'))], [0.02], 0.002);
    expect(viewed.value('long_rate', 'steady_state')).toBeCloseTo(0.0419581471, 9);
  });

  it('carries a stressed rate into the next step', () => {
    const calm = SHOCKS.map(() => 0);
    const [, next] = stepped(shockedModel(paper, { long_rate: 0.01 }), [calm]);
    expect(next.long_rate).toBeCloseTo(0.0419581471 + 0.00774867, 9);
  });
});

describe('given parameters', () => {
  it('follow a history to the state that simulating it reached', () => {
    const changes = { 'equity extra_sd': null };
    const model = paperModel(changes);
    const shocks = Array.from({ length: 301 }, (_, t) =>
      SHOCKS.slice(1).map((_, i) => 1.4 * Math.sin((t + 1) * (i + 2) ** 1.5)),
    );
    const path = stepped(model, shocks);
    const past = path.slice(0, -1);
    const series = observedFactors(model.structure).map(({ name, kind }) => [
      name,
      Float64Array.from(past, (values) => (kind === 'index' ? Math.exp(values[name]) : values[name])),
    ]);
    const months = past.map((_, t) => 24002 + 3 * t);
    const history: History = { frequency: 'quarter', months, series: Object.fromEntries(series) };
    const resumed = stepped(paperModel(changes, {}, history), shocks.slice(-1));
    expectNear(ratesInto(resumed, 1, RETURNS), ratesInto(path, 301, RETURNS), 1e-8);
    expect(Math.log(completeHistory(model, history).series.money[300])).toBeCloseTo(path[300].money, 10);
  });

  it('may be the published table of a fit', () => {
    const settings = { views: { equity: 0.06 } };
    const first = usModel(settings);
    const again = fitted({ ...US.market, ...settings }, undefined, first.parameters);
    expect(first.parameters).toEqual(expect.arrayContaining(again.parameters));
  });

  it.each([
    [{ 'prices lag1.prices': 1.216 }, /explosive: its largest root is 1.216/],
    [{ 'equity garch': 0.9 }, /garch of equity is 1, which has no long run/],
    [{ 'equity asymmetry': -0.1 }, /arch \+ asymmetry of equity is negative/],
    [{ 'model dcc.beta': 0.96 }, /dcc.alpha \+ dcc.beta is 1.01/],
    [
      { 'linkers correlation.euro_bonds': -0.9 },
      /not positive definite: the correlations of euro_bonds, other_bonds and linkers/,
    ],
    [{ 'equity start.covariance.linkers': 2 }, /start.covariance of linkers and equity/],
    [{ 'equity sd': 0 }, /positive/],
    [{ 'equity lag1.prices': null }, /no lag1.prices for equity/],
    [{ 'gap arch': 0.1 }, /unknown term "arch" for gap/],
    [{ 'commodities intercept': -18 }, /commodities would settle at a return of/],
  ])('are refused with %j', (changes, message) => {
    expect(() => paperModel(changes)).toThrow(refusal(message));
  });
});

it.each([
  [{ returns: [{ regressors: [] }] }, /one `rate` or one `index`/],
  [{ returns: [{ index: 'a', regressors: ['lag1.gapp'] }] }, /Did you mean "gap"/],
  [{ returns: [{ index: 'a', over: 'lag13.gap' }] }, /longest lag is 12/],
  [{ returns: [{ index: 'a', regressors: ['gap', 'lag0.gap'] }] }, /a repeat/],
  [{ returns: [{ index: 'a', regressors: ['a'] }] }, /of a run in a circle/],
  [
    {
      returns: [
        { index: 'a', over: 'b' },
        { index: 'b', over: 'a' },
        { index: 'c', over: 'a' },
      ],
    },
    /of a and b run in/,
  ],
  [{ accounts: { money: 'prices' } }, /"prices" is not one of the market's rates/],
  [{ macro: [], returns: [{ index: 'a' }], accounts: {} }, /no rate to discount at/],
])('a study may not declare %j', (settings, message) => {
  const issues = market.safeParse({ ...THESIS.market, ...settings }).error?.issues;
  expect(issues?.map((issue) => issue.message).join()).toMatch(message);
});
