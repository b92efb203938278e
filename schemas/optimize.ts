import { z } from 'zod';
import { multistage } from './multistage.js';
import { bounds, confidence, name, share } from './values.js';

const common = {
  confidence,
  bounds: z.record(name, bounds).default({}),
};

const blending = { method: z.literal('fund-of-funds'), ...common, weight_bounds: z.record(name, bounds).default({}) };

const fundOfFunds = z.discriminatedUnion('risk', [
  z.strictObject({ ...blending, risk: z.literal('cvar').default('cvar') }),
  z.strictObject({ ...blending, risk: z.literal('mean-cvar'), mean_weight: share }),
  z.strictObject({ ...blending, risk: z.literal('expected-shortfall'), target: z.number().default(0) }),
  z.strictObject({ ...blending, risk: z.literal('entropic'), risk_tolerance: z.number().positive() }),
]);

const surplusFrontier = z.strictObject({
  method: z.literal('surplus-frontier'),
  ...common,
  points: z.int().min(2).max(101).default(11),
  mean_at_least: z.number().optional(),
});

export const optimize = z.discriminatedUnion('method', [fundOfFunds, surplusFrontier, multistage]);

export type OptimizeSettings = z.output<typeof optimize>;
export type FundOfFundsSettings = z.output<typeof fundOfFunds>;
export type FrontierSettings = z.output<typeof surplusFrontier>;

type Without<T, Key extends PropertyKey> = T extends unknown ? Omit<T, Key> : never;
export type RiskSettings = Without<FundOfFundsSettings, 'method' | 'bounds' | 'weight_bounds'>;
