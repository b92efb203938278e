import { z } from 'zod';
import { month, name, rate, rateWithin, yearlyRate } from './values.js';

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
  views: z.record(name, yearlyRate).default({}),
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

export const market = z.discriminatedUnion('model', [veqcGarch]);

export type VeqcGarchSettings = z.output<typeof veqcGarch>;
export type MarketSettings = z.output<typeof market>;
