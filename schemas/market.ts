import { z } from 'zod';
import { month, name, rate, rateWithin, yearlyRate } from './values.js';

const views = z.record(name, yearlyRate).default({});

const coefficients = z.strictObject({
  ar: z.number().optional(),
  arch: z.number().min(0).optional(),
  garch: z.number().min(0).optional(),
  'adjust.level': z.number().optional(),
  'adjust.spread': z.number().optional(),
});

const veqcGarch = z.strictObject({
  model: z.literal('veqc-garch'),
  short_rate: name,
  bond_yield: name,
  indices: z.array(name).default([]),
  rate_shift: rateWithin(0, 0.5).optional(),
  max_rate: rateWithin(0, 1).optional(),
  views,
  parameters: name.optional(),
  fixed: z.record(name, coefficients).default({}),
  adjust: z.record(name, z.array(z.enum(['level', 'spread']))).default({}),
  exclude: z
    .array(z.union([month.transform((from) => ({ from, to: from })), z.strictObject({ from: month, to: month })]))
    .default([]),
  significance: rate.refine((level) => level > 0 && level <= 1, 'expected above 0% and at most 100%').default(0.05),
  max_half_life: z.number().positive().default(10),
  max_persistence: z.number().gt(0).lt(1).default(0.995),
});

const regimeSwitching = z.strictObject({
  model: z.literal('regime-switching'),
  short_rate: name.default('short_rate'),
  bond_yield: name.default('bond_yield'),
  prices: name.default('prices'),
  equity: name.default('equity'),
  maturity: z.number().min(1).max(100).default(10),
  pricing: z.enum(['consistent', 'paper']).default('consistent'),
  views,
  parameters: name.optional(),
});

const lognormal = z.strictObject({
  model: z.literal('lognormal'),
  short_rate: name.default('short_rate'),
  indices: z.array(name).min(1, 'name at least one traded index'),
  liability: name.optional(),
  views,
  parameters: name.optional(),
});

export const market = z.discriminatedUnion('model', [veqcGarch, regimeSwitching, lognormal]);

export type VeqcGarchSettings = z.output<typeof veqcGarch>;
export type RegimeSwitchingSettings = z.output<typeof regimeSwitching>;
export type LognormalSettings = z.output<typeof lognormal>;
export type MarketSettings = z.output<typeof market>;
