import { z } from 'zod';
import { liabilities } from './liabilities.js';
import { scenarioCount } from './scenarios.js';
import { month, name, step } from './values.js';

export const DEFAULT_BACKTEST_SCENARIOS = 2000;

export const backtest = z.strictObject({
  from: month,
  every: step.default('quarter'),
  capital: z.number().optional(),
  liabilities: liabilities.optional(),
  scenarios: scenarioCount.min(2).optional(),
  compare: z.array(name).optional(),
});
