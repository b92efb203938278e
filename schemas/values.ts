import { z } from 'zod';
import { formatMonth, parseMonth } from './calendar.js';
import { sum } from './records.js';

const PERCENT = /^[+-]?(\d+\.?\d*|\.\d+) ?%$/;

/** What to say of a wrong value. A missing one keeps the usual message. */
export const expecting = (what: string) => ({
  error: ({ input }: { input?: unknown }) => (input === undefined ? undefined : `expected ${what}`),
});

/** `0.035` or `3.5%`, which give the same bits, so that respelling a rate reruns nothing. */
export const rate = z
  .union(
    [
      z.number(),
      z
        .string()
        .regex(PERCENT)
        .transform((text) => Number(`${text.slice(0, -1).trim()}e-2`)),
    ],
    expecting('a number such as 0.035 or 3.5%'),
  )
  .meta({ title: 'rate' });

export const rateWithin = (least: number, most: number) =>
  rate
    .refine(
      (value) => value >= least && value <= most,
      `expected ${least * 100}% to ${most * 100}%; write a rate as 0.035 or 3.5%`,
    )
    .meta({ minimum: least, maximum: most });

export const share = rateWithin(0, 1);

export const DEFAULT_CONFIDENCE = 0.975;

export const confidence = rate
  .refine((level) => level > 0 && level < 1, 'expected above 0% and below 100%, such as 0.975 or 97.5%')
  .meta({ exclusiveMinimum: 0, exclusiveMaximum: 1 })
  .default(DEFAULT_CONFIDENCE);

/** A yearly rate of interest or growth. The limits catch a forgotten per cent sign. */
export const yearlyRate = rateWithin(-0.5, 0.5);

/** Names become keys of plain objects, where one such as `constructor` would find something already there. */
export const name = z
  .string()
  .min(1)
  .refine((text) => !(text in Object.prototype), 'this name is reserved; choose another');

/** A fixed rate, or the name of a rate that moves. */
export const rateOrName = (expected: string) =>
  z.union([yearlyRate, name.regex(/^[^\d.+-]/)], expecting(`${expected}, or a rate such as 3.5%`));

const MONTH = String.raw`^\d{4}(-(0[1-9]|1[0-2])(-\d\d)?|[- ]?[Qq][1-4])$`;

/** A month, normalised to `2022-09`. */
export const month = z
  .string(expecting('a month such as 2022-09'))
  .meta({ title: 'month', pattern: MONTH })
  .transform((text, context) => {
    const parsed = parseMonth(text);
    if (parsed !== undefined) return formatMonth(parsed);
    context.addIssue({ code: 'custom', message: 'expected a month such as 2022-09, or a quarter such as 2022Q3' });
    return z.NEVER;
  });

export const step = z.enum(['month', 'quarter', 'year']);

export const seed = z.int().min(0).max(0xffffffff);

export const bounds = z
  .tuple([rate, rate])
  .refine(([lower, upper]) => lower <= upper, 'the lower bound is above the upper one; write [lower, upper]');

export const weights = z.record(name, rate).superRefine((given, context) => {
  const total = sum(Object.values(given));
  if (Math.abs(total - 1) <= 1e-9) return;
  context.addIssue({
    code: 'custom',
    message: `the weights sum to ${Number(total.toPrecision(10))}; make them sum to 1`,
  });
});
