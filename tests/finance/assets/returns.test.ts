import { describe, expect, it } from 'vitest';
import { returnsInto } from '../../../finance/assets/index.js';
import { curveOf } from '../../../finance/markets/index.js';
import { shockedFund, shockReturns } from '../../../finance/stress.js';
import { asset } from '../../../schemas/assets.js';
import { expectNear, MODELS, pathOf, range, simulation, statesOf, total, zeroPrice } from './markets.js';

const YEARS = 4;
/** Paths are stored to seven digits. */
const STORED = 3e-7;

const product = (length, factor) => range(length).reduce((growth, i) => growth * factor(i), 1);
const worth = (indexed, years, state) =>
  indexed ? Math.exp(state.prices) * zeroPrice('real', years, state) : zeroPrice('nominal', years, state);

describe.each([1, 4, 12])('with %i periods a year', (periodsPerYear) => {
  const months = 12 / periodsPerYear;

  /** `plain` gives the return of the period that starts in a month, from every month's factors. */
  function expectReturns(model, settings, plain) {
    const monthly = simulation(model, YEARS, 12).factors;
    const { held } = simulation(model, YEARS, periodsPerYear, { held: settings }).returns;
    for (const scenario of [0, 37, 69]) {
      const at = statesOf(monthly, scenario);
      const expected = range(YEARS * periodsPerYear).map((period) => plain(at, period * months));
      expectNear(pathOf(held, scenario), expected, STORED);
    }
  }

  it('the money market earns the rate at the start of each month', () => {
    expectReturns(MODELS['veqc-garch'], { type: 'money-market', rate: 'short_rate' }, (at, start) =>
      product(months, (i) => Math.exp(at(start + i).short_rate / 12)),
    );
  });

  it('the money market may earn a fixed rate', () => {
    expectReturns(MODELS.lognormal, { type: 'money-market', rate: '2%' }, () => Math.exp(0.02 / periodsPerYear));
  });

  it.each([5, 7.5])('a bond fund of duration %d earns its yield and the change in price', (duration) => {
    expectReturns(MODELS['veqc-garch'], { type: 'bond-fund', yield: 'bond_yield', duration }, (at, start) =>
      product(months, (i) => {
        const [before, after] = [at(start + i).bond_yield, at(start + i + 1).bond_yield];
        return before / 12 + ((1 + after) / (1 + before)) ** -duration;
      }),
    );
  });

  it('an index asset follows its index', () => {
    expectReturns(MODELS['veqc-garch'], { type: 'index', index: 'us_equity' }, (at, start) =>
      Math.exp(at(start + months).us_equity - at(start).us_equity),
    );
  });

  it.each([false, true])('a zero-coupon bond is rolled each month (indexed: %s)', (indexed) => {
    expectReturns(MODELS['regime-switching'], { type: 'zero-coupon', maturity: 10, indexed }, (at, start) =>
      product(months, (i) => worth(indexed, 10 - 1 / 12, at(start + i + 1)) / worth(indexed, 10, at(start + i))),
    );
  });

  it.each([
    { indexed: false, rolling: false, rungs: ['123', '23', '3', '4'] },
    { indexed: true, rolling: false, rungs: ['123', '23', '3', '4'] },
    { indexed: false, rolling: true, rungs: ['123', '234', '345', '456'] },
    { indexed: true, rolling: true, rungs: ['123', '234', '345', '456'] },
  ])('a ladder holds the rungs $rungs in successive years (indexed: $indexed)', ({ rungs, ...settings }) => {
    expectReturns(MODELS['regime-switching'], { type: 'ladder', years: 3, ...settings }, (at, start) => {
      const held = rungs[Math.floor(start / 12)];
      const value = (month) => total(held.length, (i) => worth(settings.indexed, +held[i] - month / 12, at(month)));
      return value(start + months) / value(start);
    });
  });

  it.each([
    { type: 'zero-coupon', maturity: 30 },
    { type: 'zero-coupon', maturity: 0.01 },
    { type: 'ladder', years: 2 },
  ])('every bond earns the short rate on a flat curve: %o', (settings) => {
    expectReturns(MODELS.lognormal, settings, () => Math.exp(0.03 / periodsPerYear));
  });
});

describe('on known factors', () => {
  const model = MODELS['regime-switching'];
  const before = { real_rate: 0, real_target: 0.007, inflation: 0.01, prices: 0 };
  const after = { real_rate: 0.01, real_target: 0.002, inflation: 0.01, prices: Math.log(1.05) };
  const assets = {
    linker: asset.parse({ type: 'zero-coupon', maturity: 10, indexed: true }),
    ladder: asset.parse({ type: 'ladder', years: 20 }),
  };
  const ladder = (state, elapsed) => total(20, (i) => worth(false, i + 1 - elapsed, state));

  it('a quarter of history is priced as a simulated one is', () => {
    const trajectory = Object.fromEntries(Object.keys(before).map((name) => [name, [before[name], after[name]]]));
    expect(returnsInto(1, trajectory, 4, assets, curveOf(model))).toEqual({
      linker: expect.closeTo(worth(true, 9.75, after) / worth(true, 10, before), 11),
      ladder: expect.closeTo(ladder(after, 0.25) / ladder(before, 0), 11),
    });
  });

  it('a shock reprices each asset, and pays no interest', () => {
    const shock = { rates: { real_rate: 0.01, real_target: -0.005 }, indices: { prices: 0.05, equity: -0.3 } };
    const more = { cash: { type: 'money-market', rate: 'short_rate' }, equity: { type: 'index', index: 'equity' } };
    expect(shockReturns(shock, model, { ...assets, ...more })).toEqual({
      linker: expect.closeTo(worth(true, 10, after) / worth(true, 10, before), 11),
      ladder: expect.closeTo(ladder(after, 0) / ladder(before, 0), 11),
      cash: 1,
      equity: expect.closeTo(0.7, 12),
    });
  });

  it('a shock strikes the holdings as they are, and the capital as it would be invested', () => {
    const fund = shockedFund({ capital: 100, holdings: { a: 20 } }, { a: 0.25, b: 0.75 }, { a: 2, b: 0.5 });
    expect(fund).toEqual({ capital: 0, holdings: { a: 90, b: 37.5 } });
  });
});
