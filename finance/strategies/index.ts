import type { Mix, StrategySettings } from '../../schemas/strategies.js';
import { BuyAndHold } from './buy-and-hold.js';
import { Cppi } from './cppi.js';
import { CustomStrategy, type LoadedModule } from './custom.js';
import { ExtendedCppi } from './extended-cppi.js';
import { FixedMix } from './fixed-mix.js';
import type { Horizon, Strategy } from './strategy.js';
import { TargetDate } from './target-date.js';

/** A strategy that is ready to run: a user's module has been loaded. */
export type Runnable = StrategySettings & { module?: LoadedModule };

/** `horizon` holds whatever `needsOf` says that the strategy needs. */
export function strategyOf(settings: Runnable, horizon: Horizon, assets: readonly string[]): Strategy {
  switch (settings.type) {
    case 'buy-and-hold':
      return new BuyAndHold(settings);
    case 'fixed-mix':
      return new FixedMix(settings);
    case 'chosen-mix':
      return new FixedMix({ weights: horizon.chosen as Mix });
    case 'target-date':
      return new TargetDate(settings, horizon);
    case 'cppi':
      return new Cppi(settings, horizon);
    case 'extended-cppi':
      return new ExtendedCppi(settings);
    case 'two-fund':
      return new ExtendedCppi({
        safe: (settings.hedge ?? horizon.twoFunds?.hedge) as Mix,
        risky: (settings.performance ?? horizon.twoFunds?.performance) as Mix,
        multiplier: 1 / settings.risk_aversion,
        floor: settings.floor,
      });
    case 'module':
      return new CustomStrategy(settings.module as LoadedModule, settings.options, horizon, assets);
  }
}
