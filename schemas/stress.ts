import { z } from 'zod';
import { name, rate, yearlyRate } from './values.js';

const change = rate.refine((value) => value > -1 && value <= 5, 'expected above -100% and at most 500%, such as -30%');

export const stress = z.strictObject({
  rates: z.record(name, yearlyRate).default({}),
  indices: z.record(name, change).default({}),
  mortality: change.default(0),
  policy: z.enum(['held', 'reoptimized']).default('held'),
});

export type StressSettings = z.output<typeof stress>;
