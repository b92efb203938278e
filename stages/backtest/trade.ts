import { type Failure, failed } from '../../engine/task.js';
import { type Account, openAccount, trade } from '../../finance/backtest/account.js';
import type { Statement } from '../../finance/backtest/performance.js';
import { ratesIn } from '../../finance/backtest/realised.js';
import { basisOf } from '../../finance/liabilities/basis.js';
import { fundingOf, valueToday } from '../../finance/liabilities/claims.js';
import type { Schedule } from '../../finance/liabilities/schedule.js';
import type { History } from '../../finance/markets/history.js';
import { completeHistory, type MarketModel } from '../../finance/markets/index.js';
import type { Runnable } from '../../finance/strategies/index.js';
import type { Fund, TradingRules } from '../../finance/strategies/portfolio.js';
import type { Briefing, Horizon } from '../../finance/strategies/strategy.js';
import { formatDate } from '../../schemas/calendar.js';
import { FIRST_ALLOCATION, needOf, OPTIMAL } from '../../schemas/grid.js';
import type { Mix, NamedStrategy } from '../../schemas/strategies.js';
import type { RowOf } from '../../schemas/tables.js';
import type { BasisSettings } from '../../schemas/valuation.js';
import { runnable } from '../evaluate/modules.js';

interface Settings {
  compare: NamedStrategy[];
  horizon: Horizon;
  rules: TradingRules;
  liabilities?: BasisSettings;
}

/** What one date leaves to the next, in case that one's fit fails. */
export interface Fallback {
  first: Mix;
  /** By strategy, the last weights that it chose while solvent. */
  weights: Record<string, Mix>;
  model: MarketModel;
}

/** The first date tolerates no failure, so a later one always has something to fall back on. */
interface Inputs {
  history: History;
  schedule?: Schedule;
  /** At the first date there is only a fund; afterwards, accounts and a fallback. */
  fund: Fund;
  accounts?: Record<string, Account>;
  fallback?: Fallback;
  model: MarketModel | Failure;
  briefing: { [Part in keyof Briefing]: Briefing[Part] | Failure };
  allocation: Mix | Failure;
}

/** One date's part of the record. */
export interface Entry {
  statements: Statement[];
  allocations: RowOf<'backtest_allocation'>[];
  failure?: string;
}

const fixed = (weights: Mix): Runnable => ({ type: 'fixed-mix', weights });

/** Values the liabilities at one date, and moves every account to its strategy's allocation. */
export default async function tradeAccounts({ compare, horizon, rules, liabilities }: Settings, inputs: Inputs) {
  const { history, schedule, allocation, fallback: previous } = inputs;
  const date = formatDate(history.months[history.months.length - 1]);
  const model = failed(inputs.model) ? (previous as Fallback).model : inputs.model;
  const liability =
    schedule && liabilities
      ? valueToday(schedule, basisOf(liabilities, model), ratesIn(completeHistory(model, history), model)).liability
      : null;
  const briefing: Briefing = Object.fromEntries(Object.entries(inputs.briefing).filter(([, part]) => !failed(part)));
  const fallback: Fallback = {
    first: previous?.first ?? (allocation as Mix),
    weights: { ...previous?.weights },
    model,
  };

  const choices = new Map([
    [OPTIMAL, failed(allocation) ? undefined : fixed(allocation)],
    [FIRST_ALLOCATION, fixed(fallback.first)],
  ]);
  for (const { name, settings } of compare) {
    const need = needOf(settings);
    choices.set(name, need && !briefing[need] ? undefined : await runnable(settings));
  }

  const entry: Entry = {
    statements: [],
    allocations: [],
    failure: failed(allocation) ? allocation.failure : undefined,
  };
  const trades = [...choices].map(([strategy, choice]) => {
    const account = inputs.accounts?.[strategy] ?? openAccount(inputs.fund);
    const followed = choice ?? fixed(fallback.weights[strategy]);
    const done = trade(account, followed, { ...horizon, ...briefing }, rules, liability ?? 0);
    if (done.wealth >= 0 || !previous) fallback.weights[strategy] = done.allocation;
    entry.statements.push({
      date,
      strategy,
      ...fundingOf(done.wealth, liability),
      claims: account.claims,
      costs: done.costs,
      turnover: done.turnover,
      net_return: account.netReturn,
      status: choice ? 'decided' : 'kept',
    });
    entry.allocations.push(...rules.assets.map((asset) => ({ date, strategy, asset, weight: done.allocation[asset] })));
    return [strategy, done] as const;
  });
  return { trades: Object.fromEntries(trades), fallback, model, entry };
}
