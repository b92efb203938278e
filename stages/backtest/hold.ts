import { hold, type Trade } from '../../finance/backtest/account.js';
import { realisedSteps } from '../../finance/backtest/realised.js';
import type { Schedule } from '../../finance/liabilities/schedule.js';
import type { History } from '../../finance/markets/history.js';
import type { MarketModel } from '../../finance/markets/index.js';
import type { AssetSettings } from '../../schemas/assets.js';
import { monthOf } from '../../schemas/calendar.js';
import { OPTIMAL } from '../../schemas/grid.js';
import { mapValues } from '../../schemas/records.js';
import type { BasisSettings } from '../../schemas/valuation.js';

interface Settings {
  from: string;
  since: string;
  assets: Record<string, AssetSettings>;
  borrow?: string;
  liabilities?: BasisSettings;
}

interface Inputs {
  trades: Record<string, Trade>;
  /** The latest that could be fitted by the last date. */
  model: MarketModel;
  history: History;
  /** As it stood at `from`. */
  schedule?: Schedule;
}

/** Carries every account from the last date's trades to the end of this date's history. */
export default function holdAccounts({ from, since, assets, borrow, liabilities }: Settings, inputs: Inputs) {
  const { trades, model, history, schedule } = inputs;
  const owed = schedule && liabilities && { from: monthOf(from), schedule, basis: liabilities };
  const steps = realisedSteps(history, monthOf(since), model, assets, owed);
  const accounts = mapValues(trades, (last) => hold(last, steps, borrow));
  return { accounts, fund: accounts[OPTIMAL].fund };
}
