import { crossSection, type Paths } from '../../finance/chunks.js';
import { quantiles } from '../../finance/risk/quantiles.js';
import type { Outlook } from '../../finance/strategies/strategy.js';

/** `claims` and `liabilities` hold the training sample's chunks, or none where the study has no such thing. */
export default function outlook(
  { periods }: { periods: number },
  { claims, liabilities }: { claims: Paths[]; liabilities: Paths[] },
): { outlook: Outlook } {
  const median = (chunks: Paths[], time: number) =>
    chunks.length > 0 ? quantiles(crossSection(chunks, time), [0.5])[0] : 0;
  return {
    outlook: {
      claims: Array.from({ length: periods }, (_, period) => median(claims, period)),
      finalLiability: median(liabilities, periods),
    },
  };
}
