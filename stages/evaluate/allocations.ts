import { decide } from '../../finance/strategies/decide.js';
import type { Fund, TradingRules } from '../../finance/strategies/portfolio.js';
import type { Horizon, Outlook } from '../../finance/strategies/strategy.js';
import type { NamedStrategy } from '../../schemas/strategies.js';
import type { RowOf } from '../../schemas/tables.js';

/** Where each strategy puts the fund at time 0. */
export default function allocations(
  { strategies, horizon, rules }: { strategies: NamedStrategy[]; horizon: Horizon; rules: TradingRules },
  { fund, liability, outlook }: { fund: Fund; liability: number; outlook?: Outlook },
) {
  const funds = strategies.map(({ name, settings }) => ({
    name,
    allocation: decide(settings, { ...horizon, outlook }, rules, { fund, liability }).allocation,
  }));
  const rows = funds.flatMap(({ name, allocation }) =>
    rules.assets.map((asset): RowOf<'allocation'> => ({ strategy: name, asset, weight: allocation[asset] })),
  );
  return { funds, rows };
}
