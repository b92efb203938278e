import type { History } from '../../finance/markets/history.js';
import { monthOf } from '../../schemas/calendar.js';
import { recordOf } from '../../schemas/records.js';

/** The factors' history as it stood at each date. Whatever reads a slice cannot see later rows, or other series. */
export default function slices(
  { factors, dates }: { factors: string[]; dates: string[] },
  { history }: { history: History },
): Record<string, History> {
  return recordOf(dates, (date) => {
    const months = history.months.filter((month) => month <= monthOf(date));
    const series = recordOf(factors, (factor) => history.series[factor].subarray(0, months.length));
    return { frequency: history.frequency, months, series };
  });
}
