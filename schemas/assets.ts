import { z } from 'zod';
import { name } from './values.js';

export const asset = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('money-market'), rate: name }),
  z.strictObject({ type: z.literal('bond-fund'), yield: name, duration: z.number().positive().max(100) }),
  z.strictObject({ type: z.literal('index'), index: name }),
]);

export type AssetSettings = z.output<typeof asset>;
