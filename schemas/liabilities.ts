import { z } from 'zod';
import { name, weights, yearlyRate } from './values.js';

/** Weights on the growth of index factors. The weight of `none` earns nothing, which gives partial indexation. */
const basket = weights.transform(({ none: _, ...indexed }) => indexed).default({});

const age = z.int().min(0).max(130);

export const liabilities = z.strictObject({
  members: name,
  mortality: name,
  scale: z.number().positive().default(1),
  retirement: z
    .strictObject({ from: age.default(57), to: age.default(68) })
    .refine(({ from, to }) => from <= to, '`from` is after `to`; give the earliest retirement age first')
    .prefault({}),
  max_age: age.default(100),
  indexation: z.strictObject({ accrued: basket, in_payment: basket }).prefault({}),
  valuation: z
    .strictObject({
      rate: z
        .union([yearlyRate, name.regex(/^[^\d.+-]/)], { error: 'expected a rate factor, or a rate such as 3.5%' })
        .optional(),
      spread: yearlyRate.default(0),
      growth: z.record(name, yearlyRate).default({}),
    })
    .prefault({}),
});

export type LiabilitySettings = z.output<typeof liabilities>;
