import type { AssetSettings } from '../schemas/assets.js';
import { factorNames } from '../schemas/factors.js';
import { mapValues, recordOf } from '../schemas/records.js';
import type { Mix } from '../schemas/strategies.js';
import type { StressSettings } from '../schemas/stress.js';
import { returnsInto } from './assets/index.js';
import { startingRates } from './liabilities/basis.js';
import type { MarketModel } from './markets/index.js';
import type { Fund } from './strategies/portfolio.js';

export type Shock = Pick<StressSettings, 'rates' | 'indices'>;

/** The market just after a jump in its rates. Its long-run views stand, so the rates then drift back. */
export function shockedModel(model: MarketModel, rates: Shock['rates']): MarketModel {
  const parameters = model.parameters.map((row) =>
    row.term === 'start' && row.factor in rates ? { ...row, value: row.value + rates[row.factor] } : row,
  );
  return { ...model, parameters };
}

/** The fund just after a shock, which finds its holdings as they are and its capital invested in `allocation`. */
export function shockedFund(
  fund: Fund,
  allocation: Mix,
  model: MarketModel,
  assets: Record<string, AssetSettings>,
  shock: Shock,
): Fund {
  const jump = {
    ...mapValues(startingRates(model), (rate, name) => [rate, rate + (shock.rates[name] ?? 0)]),
    ...recordOf(factorNames(model.structure, 'index'), (name) => [0, Math.log1p(shock.indices[name] ?? 0)]),
  };
  const returns = returnsInto(1, jump, Number.POSITIVE_INFINITY, assets);
  const held = (asset: string) => (fund.holdings[asset] ?? 0) + fund.capital * (allocation[asset] ?? 0);
  return { capital: 0, holdings: mapValues(returns, (gross, asset) => held(asset) * gross) };
}
