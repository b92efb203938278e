import type { Month } from '../../schemas/calendar.js';

/** Series aligned on consecutive periods, with no gaps. Rates are decimals. */
export interface History {
  frequency: 'month' | 'quarter';
  /** Each period's last month, oldest first. */
  months: Month[];
  series: Record<string, Float64Array>;
}
