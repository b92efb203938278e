import { z } from 'zod';
import { input } from './input.js';
import { name, seed } from './values.js';

const branching = z.array(z.int().min(1).max(10_000)).min(1).max(40);

export const tree = z.strictObject({
  file: input.optional(),
  times: z
    .array(z.number().positive().max(200))
    .min(1)
    .refine((times) => times.every((time, i) => i === 0 || time > times[i - 1]), 'expected years in rising order')
    .optional(),
  branching: branching.optional(),
  children: z.enum(['matched', 'sampled']).default('matched'),
  seed: seed.default(1),
  max_redraws: z.int().min(0).max(1000).default(20),
  claims_interest: name.optional(),
  stability: z.strictObject({ seeds: z.array(seed).default([]), branching: z.array(branching).default([]) }).optional(),
});

export type TreeSettings = z.output<typeof tree>;
