import type { AssetSettings } from '../schemas/assets.js';
import { factorNames } from '../schemas/factors.js';
import { assetsOfType, marketAssets } from '../schemas/holdings.js';
import { mapValues, recordOf } from '../schemas/records.js';
import type { Mix } from '../schemas/strategies.js';
import type { StressSettings } from '../schemas/stress.js';
import { returnsInto } from './assets/index.js';
import { matchingReturn } from './assets/matching.js';
import { basisOf, type Owed, startingRates } from './liabilities/basis.js';
import { valueToday } from './liabilities/claims.js';
import { reindexed } from './liabilities/roll.js';
import { curveOf, type MarketModel } from './markets/index.js';
import type { Fund } from './strategies/portfolio.js';

export type Shock = Pick<StressSettings, 'rates' | 'indices'>;

/** The market just after a jump in its rates. Its long-run views stand, so the rates then drift back. */
export function shockedModel(model: MarketModel, rates: Shock['rates']): MarketModel {
  const parameters = model.parameters.map((row) =>
    row.term === 'start' && row.factor in rates ? { ...row, value: row.value + rates[row.factor] } : row,
  );
  return { ...model, parameters };
}

/** Each asset's gross return in the instant of a shock. A matching portfolio hedges the markets, but not mortality. */
export function shockReturns(
  { rates, indices }: Shock,
  model: MarketModel,
  assets: Record<string, AssetSettings>,
  owed?: Owed,
): Record<string, number> {
  const [before, after] = [startingRates(model), startingRates(shockedModel(model, rates))];
  const jumpIn = (index: string) => Math.log1p(indices[index] ?? 0);
  const jump = {
    ...mapValues(before, (rate, name) => [rate, after[name]]),
    ...recordOf(factorNames(model.structure, 'index'), (name) => [0, jumpIn(name)]),
  };
  const matched = recordOf(assetsOfType(assets, 'matching'), () => {
    if (!owed) return 1;
    const basis = basisOf(owed.basis, model);
    const shocked = valueToday(reindexed(owed.schedule, basis.indexation, jumpIn), basis, after);
    return matchingReturn(valueToday(owed.schedule, basis, before), { ...shocked, claim: 0 });
  });
  return { ...returnsInto(1, jump, Number.POSITIVE_INFINITY, marketAssets(assets), curveOf(model)), ...matched };
}

/** The fund just after a shock, which finds its holdings as they are and its capital invested in `allocation`. */
export function shockedFund(fund: Fund, allocation: Mix, returns: Record<string, number>): Fund {
  const held = (asset: string) => (fund.holdings[asset] ?? 0) + fund.capital * (allocation[asset] ?? 0);
  return { capital: 0, holdings: mapValues(returns, (gross, asset) => held(asset) * gross) };
}
