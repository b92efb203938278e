import { mapValues, sum } from '../../schemas/records.js';
import { type Decision, decide } from '../strategies/decide.js';
import type { Runnable } from '../strategies/index.js';
import { type Fund, type TradingRules, wealthOf } from '../strategies/portfolio.js';
import type { Horizon, Past } from '../strategies/strategy.js';

/** One strategy's fund at a backtest date, before it trades. */
export interface Account {
  fund: Fund;
  /** What each of its sleeves has grown to. */
  carried: number[];
  /** None at the first date. */
  past?: Past;
  /** Paid since the last date. */
  claims: number;
  /** Time-weighted since the last date, after that date's costs. Null at the start, and after a deficit. */
  netReturn: number | null;
}

export interface Trade extends Decision {
  /** This one included. */
  decisions: number;
  wealth: number;
  costs: number;
  /** Half of purchases plus sales, as a share of the wealth. Investing the starting capital does not count. */
  turnover: number;
}

export const openAccount = (fund: Fund): Account => ({ fund, carried: [], claims: 0, netReturn: null });

export function trade(
  account: Account,
  strategy: Runnable,
  horizon: Horizon,
  rules: TradingRules,
  liability: number,
): Trade {
  const { fund, carried, past } = account;
  const decision = decide(strategy, { ...horizon, past }, rules, { fund, carried, liability });
  const wealth = wealthOf(fund);
  const traded = (asset: string) => Math.abs(decision.holdings[asset] - (fund.holdings[asset] ?? 0));
  const costs = sum(rules.assets.map((asset) => (rules.costs[asset] ?? 0) * traded(asset)));
  const turnover = past && wealth > 0 ? sum(rules.assets.map(traded)) / 2 / wealth : 0;
  return { ...decision, decisions: (past?.decisions ?? 0) + 1, wealth, costs, turnover };
}

/** A step of history: each asset's gross return, and the claim at its end. */
export interface RealisedStep {
  returns: Record<string, number>;
  claim: number;
}

/** Lets the holdings drift until the next date. Claims are paid from every holding in proportion. */
export function hold(last: Trade, steps: readonly RealisedStep[], borrow?: string): Account {
  const total = (holdings: Record<string, number>) => sum(Object.values(holdings));
  let { holdings } = last;
  let growth = last.wealth > 0 ? total(holdings) / last.wealth : null;
  let assetGrowth = mapValues(holdings, () => 1);
  let solvent = true;
  for (const { returns, claim } of steps) {
    const grown = mapValues(holdings, (amount, asset) => amount * returns[asset]);
    const [before, after] = [total(holdings), total(grown)];
    const wealth = after - claim;
    growth = growth !== null && before > 0 ? (growth * after) / before : null;
    assetGrowth = mapValues(assetGrowth, (gross, asset) => gross * returns[asset]);
    const borrowing = wealth < 0 && borrow !== undefined;
    solvent &&= !borrowing;
    holdings = mapValues(grown, (amount, asset) => {
      if (borrowing) return asset === borrow ? wealth : 0;
      return wealth * (after === 0 ? last.allocation[asset] : amount / after);
    });
  }
  const grownSleeve = ({ mix, amount }: Decision['sleeves'][number]) =>
    solvent ? amount * total(mapValues(mix, (weight, asset) => weight * assetGrowth[asset])) : 0;
  return {
    fund: { capital: 0, holdings },
    carried: last.sleeves.map(grownSleeve),
    past: { decisions: last.decisions, chosen: last.chosen },
    claims: sum(steps.map(({ claim }) => claim)),
    netReturn: growth === null ? null : growth - 1,
  };
}
