import { z } from 'zod';
import { expecting, name, rateWithin } from './values.js';

export const fund = z.strictObject({
  capital: z.number().default(0),
  funding_ratio: rateWithin(0, 10).optional(),
  holdings: z.record(name, z.number()).default({}),
  costs: z.record(name, rateWithin(0, 0.05)).default({}),
  deficit: z
    .union(
      [z.literal('literal'), z.strictObject({ borrow: name })],
      expecting('{ borrow: ASSET }, or literal to apply each strategy to negative wealth too'),
    )
    .optional(),
  surplus: z.enum(['horizon', 'present-value']).default('horizon'),
});
