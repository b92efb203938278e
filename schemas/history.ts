import { z } from 'zod';
import { month, name } from './values.js';

const series = z.strictObject({
  column: name.optional(),
  file: name.optional(),
  unit: z.enum(['percent', 'decimal']).default('decimal'),
});

export const history = z.strictObject({
  file: name.optional(),
  frequency: z.enum(['month', 'quarter']).default('month'),
  from: month.optional(),
  series: z.record(name, series).refine((given) => Object.keys(given).length > 0, 'name at least one series'),
});

export type HistorySettings = z.output<typeof history>;
