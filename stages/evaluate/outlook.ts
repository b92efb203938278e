import type { Deferred } from '../../engine/task.js';
import { crossSection, joined, type Paths } from '../../finance/chunks.js';
import { quantiles } from '../../finance/risk/quantiles.js';
import type { Outlook } from '../../finance/strategies/strategy.js';

export const deferred = ['liabilities'];

/** `claims` and `liabilities` hold the training sample's chunks, or none where the study has no such thing. */
export default async function outlook(
  { periods }: { periods: number },
  { claims, liabilities }: { claims: Paths[]; liabilities: Deferred<Paths>[] },
): Promise<{ outlook: Outlook }> {
  const finalValues: Float64Array[][] = [];
  for (const read of liabilities) finalValues.push([crossSection([await read()], periods)]);
  return {
    outlook: {
      claims: Array.from({ length: periods }, (_, period) => median(crossSection(claims, period))),
      finalLiability: median(joined(finalValues, 0)),
    },
  };
}

const median = (values: Float64Array): number => (values.length > 0 ? quantiles(values, [0.5])[0] : 0);
