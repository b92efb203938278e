import type { StrategyFunction } from '../finance/strategies/custom.js';

/** Gives an editor the types of a strategy's arguments. It returns the function as it is. */
export const defineStrategy = <Options = Record<string, unknown>>(strategy: StrategyFunction<Options>) => strategy;
