import { z } from 'zod';
import { name, rateOrName } from './values.js';

const indexed = z.boolean().default(false);

export const asset = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('money-market'), rate: rateOrName('a rate factor') }),
  z.strictObject({ type: z.literal('bond-fund'), yield: name, duration: z.number().positive().max(100) }),
  z.strictObject({ type: z.literal('index'), index: name }),
  z.strictObject({ type: z.literal('zero-coupon'), maturity: z.number().positive().max(100), indexed }),
  z.strictObject({
    type: z.literal('ladder'),
    years: z.int().min(1).max(100),
    indexed,
    rolling: z.boolean().default(false),
  }),
  z.strictObject({ type: z.literal('matching') }),
]);

export type AssetSettings = z.output<typeof asset>;

/** An asset that the market alone prices. The matching portfolio follows the liabilities. */
export type MarketAsset = Exclude<AssetSettings, { type: 'matching' }>;
