import { z } from 'zod';
import { bounds, name, rate, share } from './values.js';

export const DEFAULT_CONFIDENCE = 0.975;

const common = {
  method: z.literal('fund-of-funds'),
  confidence: rate
    .refine((level) => level > 0 && level < 1, 'expected above 0% and below 100%, such as 0.975 or 97.5%')
    .default(DEFAULT_CONFIDENCE),
  bounds: z.record(name, bounds).default({}),
  weight_bounds: z.record(name, bounds).default({}),
};

export const optimize = z.discriminatedUnion('risk', [
  z.strictObject({ ...common, risk: z.literal('cvar').default('cvar') }),
  z.strictObject({ ...common, risk: z.literal('mean-cvar'), mean_weight: share }),
  z.strictObject({ ...common, risk: z.literal('expected-shortfall'), target: z.number().default(0) }),
  z.strictObject({ ...common, risk: z.literal('entropic'), risk_tolerance: z.number().positive() }),
]);

export type OptimizeSettings = z.output<typeof optimize>;

type Without<T, Key extends PropertyKey> = T extends unknown ? Omit<T, Key> : never;
export type RiskSettings = Without<OptimizeSettings, 'method' | 'bounds' | 'weight_bounds'>;
