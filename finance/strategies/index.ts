import type { StrategySettings } from '../../schemas/strategies.js';
import { BuyAndHold } from './buy-and-hold.js';
import { Cppi } from './cppi.js';
import { FixedMix } from './fixed-mix.js';
import type { Horizon, Strategy } from './strategy.js';
import { TargetDate } from './target-date.js';

export function strategyOf(settings: StrategySettings, horizon: Horizon): Strategy {
  switch (settings.type) {
    case 'buy-and-hold':
      return new BuyAndHold(settings);
    case 'fixed-mix':
      return new FixedMix(settings);
    case 'target-date':
      return new TargetDate(settings, horizon);
    case 'cppi':
      return new Cppi(settings, horizon);
  }
}
