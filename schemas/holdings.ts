import type { AssetSettings, MarketAsset } from './assets.js';
import type { Study } from './study.js';

type Assets = Record<string, AssetSettings>;

export const assetsOfType = (assets: Assets, type: AssetSettings['type']): string[] =>
  Object.keys(assets)
    .filter((name) => assets[name].type === type)
    .sort();

export const marketAssets = (assets: Assets): Record<string, MarketAsset> =>
  Object.fromEntries(
    Object.entries(assets).filter((entry): entry is [string, MarketAsset] => entry[1].type !== 'matching'),
  );

export const assetTracking = (assets: Assets, index: string): string | undefined =>
  assetsOfType(assets, 'index').find((name) => 'index' in assets[name] && assets[name].index === index);

/** The asset that holds a deficit: the study's choice, or else its cash. */
export function borrowingAsset({ fund, assets: defined }: Study, assets: readonly string[]): string | undefined {
  if (fund?.deficit) return fund.deficit === 'literal' ? undefined : fund.deficit.borrow;
  if (assets.includes('cash')) return 'cash';
  return assetsOfType(defined, 'money-market')[0];
}
