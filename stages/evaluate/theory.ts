import type { MarketModel } from '../../finance/markets/index.js';
import { theoryOf } from '../../finance/markets/lognormal/theory.js';
import type { RowOf } from '../../schemas/tables.js';

/** The closed forms that these strategies reach as they rebalance ever more often. */
export default function theory(
  { strategies, years }: { strategies: { name: string; riskAversion: number; floor?: number }[]; years: number },
  { model, funding }: { model: MarketModel; funding: RowOf<'funding'>[] },
) {
  const fundingRatio = funding[0].funding_ratio ?? 0;
  const rows = strategies
    .filter(({ floor = 0 }) => fundingRatio > floor)
    .flatMap(({ name, ...investor }) =>
      Object.entries(theoryOf(model, { ...investor, years, fundingRatio })).map(
        ([measure, value]): RowOf<'theory'> => ({ strategy: name, measure, value }),
      ),
    );
  return { rows };
}
