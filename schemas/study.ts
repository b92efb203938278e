import { z } from 'zod';
import { asset } from './assets.js';
import { backtest } from './backtest.js';
import { fund } from './fund.js';
import { history } from './history.js';
import { liabilities } from './liabilities.js';
import { market } from './market.js';
import { optimize } from './optimize.js';
import { scenarios } from './scenarios.js';
import { strategy } from './strategies.js';
import { stress } from './stress.js';
import { tree } from './tree.js';
import { month, name, rateWithin, weights } from './values.js';

/** What one case runs on: a study file with that case's overrides applied. */
export const study = z.strictObject({
  version: z.literal(1, 'this Keelson reads version 1 of the study file; upgrade it to read a later one').default(1),
  // The name becomes a folder.
  name: name
    .regex(/^[\p{L}\p{N}]([\p{L}\p{M}\p{N} ._-]{0,98}[\p{L}\p{M}\p{N}])?$/u, {
      error: 'expected up to 100 letters and digits, with only spaces, dots, hyphens or underscores between them',
    })
    .refine(
      (text) => !/^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)/i.test(text),
      'Windows reserves this name; choose another',
    )
    // Not every validator knows Unicode's classes.
    .meta({ pattern: String.raw`^[^/\\:*?"<>|]+$` }),
  as_of: month.optional(),
  history: history.optional(),
  market: market.optional(),
  assets: z.record(name, asset).default({}),
  liabilities: liabilities.optional(),
  fund: fund.optional(),
  scenarios: scenarios.optional(),
  tree: tree.optional(),
  mixes: z.record(name, weights).default({}),
  strategies: z.array(strategy).default([]),
  optimize: optimize.optional(),
  stress: stress.optional(),
  backtest: backtest.optional(),
  report: z
    .strictObject({
      strategies: z.array(name).default([]),
      funding_floor: rateWithin(0, 3).optional(),
      html: z.boolean().default(true),
      unit: z.string().min(1).max(24).optional(),
      caveats: z.array(z.string().min(1)).default([]),
    })
    .prefault({}),
  cases: z.record(name, z.record(name, z.unknown())).default({}),
});

export type Study = z.output<typeof study>;
