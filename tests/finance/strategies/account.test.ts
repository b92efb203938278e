import { describe, expect, it } from 'vitest';
import { hold, openAccount, trade } from '../../../finance/backtest/account.js';
import { coverageTest, percentileOf } from '../../../finance/backtest/coverage.js';
import { performanceOf, withDrawdowns } from '../../../finance/backtest/performance.js';
import { wealthOf } from '../../../finance/strategies/portfolio.js';
import { expectNear } from '../assets/markets.js';
import { FAMILIES, HORIZON, ledger, PER_YEAR, projectionOf, runnableOf, WORLD, withModule } from './ledger.js';

/** Trades at each period of a scenario as if it were history, and gives the wealth at each date. */
function backtested(strategy, { returns, claims, liabilities }, settings) {
  const { rules, fund } = projectionOf([], settings);
  let account = openAccount(fund);
  const wealths = claims.map((claim, t) => {
    const done = trade(account, strategy, { ...HORIZON, elapsed: t / PER_YEAR }, rules, liabilities[t]);
    account = hold(done, [{ returns: returns[t], claim }], rules.borrow);
    return wealthOf(account.fund);
  });
  return [wealthOf(fund), ...wealths];
}

// CPPI's floor is forecast afresh at each date of a backtest.
describe.each(Object.keys(FAMILIES).filter((type) => type !== 'cppi'))('in a backtest, %s', (type) => {
  it.each([{ borrow: 'cash' }, {}])('follows a plain ledger through deficits, with %o', (fund) => {
    for (const scenario of WORLD.slice(0, 10))
      expectNear(backtested(runnableOf(type), scenario, fund), ledger(type, scenario, fund).wealths, 1e-12);
  });
});

it("tells a user's strategy how many dates have passed", () => {
  const seen = [];
  const strategy = withModule(({ period, time }) => seen.push([period, time]) && { cash: 1 });
  backtested(strategy, WORLD[0], {});
  expect(seen).toEqual(WORLD[0].claims.map((_, t) => [t, t / PER_YEAR]));
});

it('charges each purchase and sale, and pays claims from every holding in proportion', () => {
  const { rules, fund } = projectionOf([], { capital: 0, holdings: { equity: 100 }, costs: { equity: 0.002 } });
  const mix = { type: 'fixed-mix', weights: { equity: 0.5, cash: 0.5 } };
  const first = trade(openAccount(fund), mix, HORIZON, rules, 0);
  // net = 100 - 0.002 (100 - net / 2)
  const net = 99.8 / 0.999;
  expect(first).toMatchObject({ costs: expect.closeTo(100 - net, 10), turnover: 0 });

  const account = hold(first, [{ returns: { equity: 1.5, cash: 1, bonds: 1 }, claim: 25 }], 'cash');
  const left = 1.25 * net - 25;
  expectNear(Object.values(account.fund.holdings), [0, 0.4 * left, 0.6 * left], 1e-12);
  expect(account.netReturn).toBeCloseTo((1.25 * net) / 100 - 1, 10);
  expect(trade(account, mix, HORIZON, { ...rules, costs: {} }, 0).turnover).toBeCloseTo(0.1, 12);
});

it('gives an empty fund the weights of its first contribution', () => {
  const { rules, fund } = projectionOf([], { borrow: 'cash', capital: 0 });
  const done = trade(openAccount(fund), runnableOf('cppi'), HORIZON, rules, 50);
  const account = hold(done, [{ returns: WORLD[0].returns[0], claim: -10 }], 'cash');
  expectNear(Object.values(account.fund.holdings), [8, 2, 0], 1e-12);
});

it('measures performance on net returns, so that paying claims is no drawdown', () => {
  const statements = [null, 0.25, -0.2, -0.1, 0.5].map((net_return, i) => ({
    net_return,
    wealth: 100 - 10 * i,
    funding_ratio: [1, 1.1, 0.9, 0.8, 1.2][i],
    turnover: i === 0 ? 0 : 0.1,
    costs: 0.5,
  }));
  expect(performanceOf(withDrawdowns(statements), 0.5)).toEqual({
    final_wealth: 60,
    final_funding_ratio: 1.2,
    worst_funding_ratio: 0.8,
    yearly_return: expect.closeTo(Math.sqrt(1.35) - 1, 12),
    max_drawdown: expect.closeTo(0.28, 12),
    yearly_turnover: expect.closeTo(0.2, 12),
    costs: 2.5,
  });
});

it('places an outcome in its forecast, and tests coverage exactly', () => {
  expect(percentileOf(2, Float64Array.of(3, 1, 2, 2, 5))).toBe(0.4);
  expect(coverageTest(2, 10, 0.5)).toBeCloseTo((2 * (1 + 10 + 45)) / 1024, 12);
  expect(coverageTest(1, 3, 0.9)).toBeCloseTo(0.1 ** 3 + 3 * 0.9 * 0.1 ** 2, 12);
});
