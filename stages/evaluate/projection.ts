import type { Chunk } from '../../finance/chunks.js';
import type { Fund, TradingRules } from '../../finance/strategies/portfolio.js';
import type { Projection, Scenarios } from '../../finance/strategies/project.js';
import type { Briefing, Horizon } from '../../finance/strategies/strategy.js';
import type { StrategySettings } from '../../schemas/strategies.js';
import { runnable } from './modules.js';

/** What every task that runs strategies through a chunk is given. */
export interface ProjectionSettings {
  chunk: Chunk;
  strategies: StrategySettings[];
  horizon: Horizon;
  rules: TradingRules;
}

export interface ProjectionInputs {
  scenarios: Scenarios;
  fund: Fund;
  briefing: Briefing;
}

export async function projectionOf(
  { chunk, strategies, horizon, rules }: ProjectionSettings,
  { fund, briefing }: Omit<ProjectionInputs, 'scenarios'>,
): Promise<Projection> {
  return {
    chunk,
    strategies: await Promise.all(strategies.map(runnable)),
    horizon: { ...horizon, ...briefing },
    rules,
    fund,
  };
}
