import { decide } from '../../finance/strategies/decide.js';
import type { Fund, TradingRules } from '../../finance/strategies/portfolio.js';
import type { Briefing, Horizon } from '../../finance/strategies/strategy.js';
import type { NamedStrategy } from '../../schemas/strategies.js';
import type { RowOf } from '../../schemas/tables.js';
import { runnable } from './modules.js';

/** Where each strategy puts the fund at time 0. */
export default async function allocations(
  { strategies, horizon, rules }: { strategies: NamedStrategy[]; horizon: Horizon; rules: TradingRules },
  { fund, liability, briefing }: { fund: Fund; liability: number; briefing: Briefing },
) {
  const ready = await Promise.all(strategies.map(({ settings }) => runnable(settings)));
  const funds = strategies.map(({ name }, i) => ({
    name,
    allocation: decide(ready[i], { ...horizon, ...briefing }, rules, { fund, liability }).allocation,
  }));
  const rows = funds.flatMap(({ name, allocation }) =>
    rules.assets.map((asset): RowOf<'allocation'> => ({ strategy: name, asset, weight: allocation[asset] })),
  );
  return { funds, rows };
}
