import { z } from 'zod';
import { described, title } from './input.js';
import { month, name, rateOrName, step, weights, yearlyRate } from './values.js';

/** Weights on the growth of index factors. The weight of `none` earns nothing, which gives partial indexation. */
const basket = weights.transform(({ none: _, ...indexed }) => indexed).default({});

/** One basket may stand for both. */
function bothBaskets(given: unknown): unknown {
  const values = Object.values(given ?? {});
  const isBasket = typeof given === 'object' && values.length > 0 && values.every((value) => typeof value !== 'object');
  return isBasket ? { accrued: given, in_payment: given } : given;
}

const age = z.int().min(0).max(130);

const census = described.extend({ rows: z.enum(['persons', 'cohorts']).optional(), ages_at: month.optional() });

const projection = described.extend({ ignore: z.preprocess((titles) => [titles].flat(), z.array(title)).optional() });

const rates = described.extend({
  years: z.enum(['calendar', 'birth']).optional(),
  per: z.literal([1, 100, 1000, 10_000, 100_000, 1_000_000]).optional(),
});

const lifeTable = z.union([name, rates]);

export const LIABILITY_SOURCES = ['members', 'cash_flows', 'index'] as const;

export const liabilities = z
  .strictObject({
    members: z.union([name, census]).optional(),
    cash_flows: z.union([name, projection]).optional(),
    index: name.optional(),
    mortality: z.union([name, rates, z.strictObject({ male: lifeTable, female: lifeTable })]).optional(),
    paid: step.optional(),
    scale: z.number().positive().default(1),
    retirement: z
      .strictObject({ from: age.default(57), to: age.default(68) })
      .refine(({ from, to }) => from <= to, '`from` is after `to`; give the earliest retirement age first')
      .prefault({}),
    max_age: age.default(100),
    indexation: z.preprocess(bothBaskets, z.strictObject({ accrued: basket, in_payment: basket })).prefault({}),
    valuation: z
      .strictObject({
        rate: rateOrName('a rate factor, curve').optional(),
        spread: yearlyRate.default(0),
        growth: z.record(name, yearlyRate).default({}),
      })
      .prefault({}),
  })
  .refine(
    (given) => LIABILITY_SOURCES.filter((source) => given[source]).length === 1,
    'give exactly one of members, cash_flows and index',
  )
  .refine((given) => !given.members || given.mortality, {
    path: ['mortality'],
    error: 'members need a life table. Add it',
  });

export type LiabilitySettings = z.output<typeof liabilities>;
