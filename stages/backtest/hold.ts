import { returnsInto } from '../../finance/assets/index.js';
import { hold, type Trade } from '../../finance/backtest/account.js';
import { trajectoryOf } from '../../finance/backtest/trajectory.js';
import type { History } from '../../finance/markets/history.js';
import type { AssetSettings } from '../../schemas/assets.js';
import { monthOf, stepsPerYear } from '../../schemas/calendar.js';
import { OPTIMAL } from '../../schemas/grid.js';
import { mapValues } from '../../schemas/records.js';

interface Settings {
  since: string;
  assets: Record<string, AssetSettings>;
  indices: string[];
  borrow?: string;
}

/** Carries every account from the last date's trades to the end of this date's history. */
export default function holdAccounts(
  { since, assets, indices, borrow }: Settings,
  { trades, history, claims }: { trades: Record<string, Trade>; history: History; claims?: number[] },
) {
  const trajectory = trajectoryOf(history, monthOf(since), indices);
  const count = history.months.filter((month) => month > monthOf(since)).length;
  const steps = Array.from({ length: count }, (_, i) => ({
    returns: returnsInto(i + 1, trajectory, stepsPerYear(history.frequency), assets),
    claim: claims?.at(i - count) ?? 0,
  }));
  const accounts = mapValues(trades, (last) => hold(last, steps, borrow));
  return { accounts, fund: accounts[OPTIMAL].fund };
}
