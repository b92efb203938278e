import { type Failure, failed } from '../../engine/task.js';
import { type Account, openAccount, trade } from '../../finance/backtest/account.js';
import type { Statement } from '../../finance/backtest/performance.js';
import { type BasisSettings, basisOf } from '../../finance/liabilities/basis.js';
import { fundingOf, valueToday } from '../../finance/liabilities/claims.js';
import type { PensionTerms } from '../../finance/liabilities/pensions.js';
import type { Schedule } from '../../finance/liabilities/schedule.js';
import type { History } from '../../finance/markets/history.js';
import type { MarketModel } from '../../finance/markets/index.js';
import type { Fund, TradingRules } from '../../finance/strategies/portfolio.js';
import type { Horizon, Outlook } from '../../finance/strategies/strategy.js';
import { formatDate } from '../../schemas/calendar.js';
import { FIRST_ALLOCATION, needsOutlook, OPTIMAL } from '../../schemas/grid.js';
import { mapValues } from '../../schemas/records.js';
import type { Mix, NamedStrategy, StrategySettings } from '../../schemas/strategies.js';
import type { RowOf } from '../../schemas/tables.js';

interface Settings {
  compare: NamedStrategy[];
  horizon: Horizon;
  rules: TradingRules;
  liabilities?: BasisSettings;
}

/** What one date leaves to the next, in case that one's fit fails. */
export interface Standing {
  first: Mix;
  /** By strategy, the last weights that it chose while solvent. */
  weights: Record<string, Mix>;
  basis?: PensionTerms;
}

interface Inputs {
  history: History;
  schedule?: Schedule;
  /** At the first date there is only a fund; afterwards, accounts and a standing. */
  fund: Fund;
  accounts?: Record<string, Account>;
  standing?: Standing;
  model: MarketModel | Failure;
  outlook?: Outlook | Failure;
  allocation: Mix | Failure;
}

export interface Page {
  statements: Statement[];
  allocations: RowOf<'backtest_allocation'>[];
  failure?: string;
}

/** Values the liabilities at one date, and moves every account to its strategy's allocation. */
export default function tradeAccounts({ compare, horizon, rules, liabilities }: Settings, inputs: Inputs) {
  const { history, schedule, model, allocation, standing: previous } = inputs;
  const date = formatDate(history.months[history.months.length - 1]);
  const basis = failed(model) ? previous?.basis : liabilities && basisOf(liabilities, model);
  const latest = mapValues(history.series, (values) => values[values.length - 1]);
  const rates = typeof basis?.rate === 'string' ? { [basis.rate]: latest[basis.rate] } : {};
  const liability = schedule && basis ? valueToday(schedule, basis, rates) : null;

  const outlook = inputs.outlook && !failed(inputs.outlook) ? inputs.outlook : undefined;
  const fixed = (weights: Mix): StrategySettings => ({ type: 'fixed-mix', weights });
  // The first date tolerates no failure, so there is always something to fall back on.
  const first = previous?.first ?? (allocation as Mix);
  const choices: [string, StrategySettings | undefined][] = [
    [OPTIMAL, failed(allocation) ? undefined : fixed(allocation)],
    [FIRST_ALLOCATION, fixed(first)],
    ...compare.map(({ name, settings }): (typeof choices)[0] => [
      name,
      needsOutlook(settings) && !outlook ? undefined : settings,
    ]),
  ];

  const page: Page = { statements: [], allocations: [], failure: failed(allocation) ? allocation.failure : undefined };
  const standing: Standing = { first, weights: { ...previous?.weights }, basis };
  const trades = mapValues(Object.fromEntries(choices), (choice, strategy) => {
    const account = inputs.accounts?.[strategy] ?? openAccount(inputs.fund);
    const done = trade(
      account,
      choice ?? fixed(standing.weights[strategy]),
      { ...horizon, outlook },
      rules,
      liability ?? 0,
    );
    if (done.wealth >= 0 || !previous) standing.weights[strategy] = done.allocation;
    page.statements.push({
      date,
      strategy,
      ...fundingOf(done.wealth, liability),
      claims: account.claims,
      costs: done.costs,
      turnover: done.turnover,
      net_return: account.netReturn,
      status: choice ? 'decided' : 'kept',
    });
    page.allocations.push(...rules.assets.map((asset) => ({ date, strategy, asset, weight: done.allocation[asset] })));
    return done;
  });
  return { trades, standing, page };
}
