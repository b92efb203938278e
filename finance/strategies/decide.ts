import { constantRow, firstLane, withRows } from '../../numerics/rows.js';
import { mapValues, recordOf, sum } from '../../schemas/records.js';
import type { Mix } from '../../schemas/strategies.js';
import { type Runnable, strategyOf } from './index.js';
import { FIRST_CONTRIBUTION, type Fund, Portfolio, type TradingRules, wealthOf } from './portfolio.js';
import type { Horizon } from './strategy.js';

interface Today {
  fund: Fund;
  liability: number;
  carried?: number[];
}

export interface Decision {
  /** Amounts by asset after trading and its costs. */
  holdings: Record<string, number>;
  allocation: Mix;
  /** The strategy's own weights, which a deficit overrules in `allocation`. */
  chosen: Mix;
  sleeves: { mix: Mix; amount: number }[];
}

/** What a strategy does today. */
export function decide(settings: Runnable, horizon: Horizon, rules: TradingRules, today: Today): Decision {
  const trade = (fund: Fund) =>
    withRows(() => {
      const strategy = strategyOf(settings, horizon, rules.assets);
      const portfolio = new Portfolio(strategy, rules);
      portfolio.open(fund, today.carried);
      portfolio.rebalance(0, constantRow(today.liability));
      const wealth = firstLane(portfolio.position.wealth);
      const holdings = recordOf(rules.assets, (_, asset) => firstLane(portfolio.holding(asset)));
      const inDeficit = wealth < 0 && rules.borrow !== undefined;
      const sleeves = strategy.sleeves.map((mix, i) => ({ mix, amount: firstLane(portfolio.amounts[i]) }));
      return {
        holdings,
        allocation: mapValues(holdings, (amount) => amount / wealth + 0),
        chosen: recordOf(
          rules.assets,
          (asset) => sum(sleeves.map(({ mix, amount }) => (mix[asset] ?? 0) * amount)) / wealth + 0,
        ),
        sleeves: inDeficit ? sleeves.map(({ mix }) => ({ mix, amount: 0 })) : sleeves,
      };
    });
  const decision = trade(today.fund);
  if (wealthOf(today.fund) !== 0) return decision;
  const { allocation, chosen } = trade(FIRST_CONTRIBUTION);
  return { ...decision, allocation, chosen };
}
