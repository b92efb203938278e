import { z } from 'zod';
import { READING, title, unit } from './input.js';
import { month, name, rate } from './values.js';

const own = z.strictObject({
  column: title.optional(),
  file: name.optional(),
  ...READING,
  unit: unit.optional(),
  values: z.enum(['levels', 'returns', 'log-returns']).optional(),
  sample: z.enum(['end', 'mean']).optional(),
  times: rate.optional(),
});

/** A column's title, or a series of its own. */
export type Term = string | SeriesSettings;

export interface SeriesSettings extends z.output<typeof own> {
  sum?: Term[];
  product?: Term[];
  ratio?: Term[];
  yearly_dividends?: Term;
}

const term: z.ZodType<Term> = z.lazy(() => z.union([z.string().min(1), z.number().transform(String), series]));

const series: z.ZodType<SeriesSettings> = own
  .extend({
    sum: z.array(term).min(2).optional(),
    product: z.array(term).min(2).optional(),
    ratio: z.array(term).length(2, 'expected [numerator, denominator]').optional(),
    yearly_dividends: term.optional(),
  })
  .refine(
    ({ column, sum, product, ratio }) => [column, sum, product, ratio].filter(Boolean).length <= 1,
    'give only one of column, sum, product and ratio',
  )
  .refine(
    ({ values = 'levels', sample, yearly_dividends }) =>
      values === 'levels' || (sample !== 'mean' && !yearly_dividends),
    'returns are compounded as they are. Remove `sample` and `yearly_dividends`',
  );

export const history = z.strictObject({
  file: name.optional(),
  ...READING,
  frequency: z.enum(['month', 'quarter']).default('month'),
  from: month.optional(),
  series: z.record(name, series).refine((given) => Object.keys(given).length > 0, 'name at least one series'),
});

export type HistorySettings = z.output<typeof history>;

/** Whether a file is named for every column that a series reads. */
export function hasFile(given: Term): boolean {
  if (typeof given === 'string') return false;
  const terms = given.sum ?? given.product ?? given.ratio;
  const all = terms && [...terms, ...(given.yearly_dividends ? [given.yearly_dividends] : [])];
  return given.file !== undefined || (all?.every(hasFile) ?? false);
}
