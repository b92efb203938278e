import type { JudgedSample } from '../../finance/risk/change.js';
import { riskStatistics } from '../../finance/risk/statistics.js';

const BATCHES = 20;
const LEAST_BATCH = 50;

/**
 * The standard error of the change in each statistic between two samples on the same draws, from the spread of that
 * change over batches of scenarios. It is far below either sample's own error. Samples too small to split give none.
 */
export function pairedErrors(before: JudgedSample, after: JudgedSample): Map<string, number> {
  const size = Math.floor(before.outcomes.length / BATCHES);
  if (before.outcomes.length !== after.outcomes.length || size < LEAST_BATCH) return new Map();
  const [old, now] = [before, after].map(({ outcomes, confidence }) =>
    Array.from({ length: BATCHES }, (_, batch) =>
      riskStatistics(outcomes.subarray(batch * size, (batch + 1) * size), { risk: 'cvar', confidence }, 0),
    ),
  );
  return new Map(
    old[0].flatMap(({ measure }, i) => {
      // A sample does not say which measure was its objective.
      if (measure === 'objective') return [];
      const changes = now.map((statistics, batch) => statistics[i].value - old[batch][i].value);
      const mean = changes.reduce((sum, change) => sum + change) / BATCHES;
      const squares = changes.reduce((sum, change) => sum + (change - mean) ** 2, 0);
      return [[measure, Math.sqrt(squares / (BATCHES - 1) / BATCHES)] as const];
    }),
  );
}
