import { floorOf } from '../../finance/strategies/cppi.js';
import type { Outlook } from '../../finance/strategies/strategy.js';
import type { RowOf } from '../../schemas/tables.js';

/** CPPI's floor at each time: the median claims that remain, discounted at its rate. */
export default function floors(
  { rates, periodsPerYear }: { rates: number[]; periodsPerYear: number },
  { outlook }: { outlook: Outlook },
) {
  const horizon = { periods: outlook.claims.length, periodsPerYear, outlook };
  const rows = rates.flatMap((floor_rate) =>
    Array.from(
      floorOf(floor_rate, horizon),
      (value, period): RowOf<'floors'> => ({ floor_rate, time: period / periodsPerYear, value }),
    ),
  );
  return { rows };
}
