import type { Ref } from '../../engine/graph.js';
import type { MarketModel } from '../../finance/markets/index.js';
import type { Briefing } from '../../finance/strategies/strategy.js';
import { needOf } from '../../schemas/grid.js';
import { assetsOfType, assetTracking } from '../../schemas/holdings.js';
import type { NamedStrategy } from '../../schemas/strategies.js';
import type { Study } from '../../schemas/study.js';
import type { Balance } from './balance.js';
import type { Scope } from './scope.js';
import type { World } from './world.js';

export type PlannedBriefing = { [Part in keyof Briefing]?: Ref<NonNullable<Briefing[Part]>> };

/** Only what these strategies need, so that the others do not wait for it or rerun when it changes. */
export function planBriefing(scope: Scope, study: Study, world: World, strategies: NamedStrategy[]): PlannedBriefing {
  const needs = strategies.map(({ settings }) => needOf(settings));
  return {
    outlook: needs.includes('outlook') ? planOutlook(scope, world) : undefined,
    twoFunds: needs.includes('twoFunds') ? planTwoFunds(scope, study, world) : undefined,
  };
}

function planOutlook(scope: Scope, world: World) {
  const chunks = [...world.chunks('train')];
  const inputs = {
    claims: chunks.flatMap(({ claim }) => claim ?? []),
    liabilities: chunks.flatMap(({ liability }) => liability ?? []),
  };
  const settings = { periods: world.horizon.periods };
  return scope.add('evaluate/outlook', scope.at('evaluate', 'median claims'), settings, inputs)('outlook');
}

function planTwoFunds(scope: Scope, { market, assets }: Study, { model }: World) {
  const indices = market?.model === 'lognormal' ? market.indices : [];
  const tracking = Object.fromEntries(indices.map((index) => [assetTracking(assets, index), index]));
  const settings = { cash: assetsOfType(assets, 'money-market')[0], tracking };
  const place = scope.at('evaluate', 'hedging and performance portfolios');
  return scope.add('evaluate/two-funds', place, settings, { model: model as Ref<MarketModel> })('twoFunds');
}

/** The closed forms hold for the model's own two funds, against the model's own liability. */
export function planTheory(scope: Scope, study: Study, world: World, balance: Balance, named: NamedStrategy[]): void {
  const { market, liabilities } = study;
  if (market?.model !== 'lognormal' || !world.model || !liabilities?.index || liabilities.index !== market.liability)
    return;
  const strategies = named.flatMap(({ name, settings }) =>
    settings.type === 'two-fund' && !settings.hedge && !settings.performance
      ? [{ name, riskAversion: settings.risk_aversion, floor: settings.floor || undefined }]
      : [],
  );
  if (strategies.length === 0) return;
  const settings = { strategies, years: world.horizon.periods / world.horizon.periodsPerYear };
  const inputs = { model: world.model, funding: balance.funding };
  scope.publish('theory', scope.add('evaluate/theory', scope.at('evaluate', 'closed forms'), settings, inputs)('rows'));
}
