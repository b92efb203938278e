import type { StrategySettings } from '../../schemas/strategies.js';
import { buyAndHold } from './buy-and-hold.js';
import { cppi } from './cppi.js';
import { fixedMix } from './fixed-mix.js';
import type { Horizon, Strategy } from './strategy.js';
import { targetDate } from './target-date.js';

export function strategyOf(settings: StrategySettings, horizon: Horizon): Strategy {
  switch (settings.type) {
    case 'buy-and-hold':
      return buyAndHold(settings);
    case 'fixed-mix':
      return fixedMix(settings);
    case 'target-date':
      return targetDate(settings, horizon);
    case 'cppi':
      return cppi(settings, horizon);
  }
}
