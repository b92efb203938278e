import type { Outlook } from '../../finance/strategies/strategy.js';
import type { RowOf } from '../../schemas/tables.js';

/** CPPI's floor at each time: the median claims that remain, discounted at its rate. */
export default function floors(
  { rates, periodsPerYear }: { rates: number[]; periodsPerYear: number },
  { outlook }: { outlook: Outlook },
) {
  const rows = rates.flatMap((floor_rate) => {
    const growth = (1 + floor_rate) ** (1 / periodsPerYear);
    const values = [outlook.finalLiability];
    for (const claim of outlook.claims.toReversed()) values.unshift((values[0] + claim) / growth);
    return values.map((value, period): RowOf<'floors'> => ({ floor_rate, time: period / periodsPerYear, value }));
  });
  return { rows };
}
