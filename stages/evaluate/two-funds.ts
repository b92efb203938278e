import type { MarketModel } from '../../finance/markets/index.js';
import { twoFunds as portfoliosOf } from '../../finance/markets/lognormal/theory.js';
import { mapValues, sum } from '../../schemas/records.js';
import type { Mix } from '../../schemas/strategies.js';

/** The model's hedging and performance portfolios as mixes, with what they leave over in cash. */
export default function twoFunds(
  { cash, tracking }: { cash: string; tracking: Record<string, string> },
  { model }: { model: MarketModel },
) {
  const asMix = (weights: Record<string, number>): Mix => ({
    ...mapValues(tracking, (index) => weights[index]),
    [cash]: 1 - sum(Object.values(weights)),
  });
  const { hedge, performance } = portfoliosOf(model);
  return { twoFunds: { hedge: asMix(hedge), performance: asMix(performance) } };
}
