import type { Schedule } from '../../finance/liabilities/schedule.js';
import type { MarketModel } from '../../finance/markets/index.js';
import { Grower, type Growth } from '../../finance/trees/grow.js';
import type { AssetSettings } from '../../schemas/assets.js';
import { assetsOfType, marketAssets } from '../../schemas/holdings.js';
import type { BasisSettings } from '../../schemas/valuation.js';

/** What every task that grows part of a tree is given. */
export interface Settings {
  tree: Omit<Growth, 'matching'> & { claims_interest?: string };
  assets: Record<string, AssetSettings>;
  liabilities?: BasisSettings;
}

export interface Inputs {
  model: MarketModel;
  schedule?: Schedule;
}

/** A node of the first stage, from which a branch grows. */
export interface Bud {
  node: number;
  path: number[];
  liability: number;
}

export function growerOf({ tree, assets, liabilities }: Settings, { model, schedule }: Inputs): Grower {
  const owed = schedule && liabilities && { schedule, basis: liabilities };
  const economy = { model, assets: marketAssets(assets), owed, claimsInterest: tree.claims_interest };
  return new Grower(economy, { ...tree, matching: assetsOfType(assets, 'matching') });
}
