import type { Fund, TradingRules } from '../../finance/strategies/portfolio.js';
import type { Scenarios } from '../../finance/strategies/project.js';
import type { FrontierSettings } from '../../schemas/optimize.js';

export interface Settings {
  optimize: Pick<FrontierSettings, 'points' | 'bounds' | 'mean_at_least'>;
  periodsPerYear: number;
  rules: TradingRules;
  matching: string[];
}

export interface Inputs {
  chunks: Scenarios[];
  fund: Fund;
  discount?: number;
}

export const problemOf = ({ periodsPerYear, rules, matching }: Settings, { chunks, fund, discount = 1 }: Inputs) => ({
  chunks,
  periodsPerYear,
  rules,
  fund,
  discount,
  matching,
});
