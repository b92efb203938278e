import { InputError } from '../../errors.js';
import type { Chunk } from '../../finance/chunks.js';
import type { Fund } from '../../finance/strategies/portfolio.js';
import { outcomesOf, type Projection, type Scenarios } from '../../finance/strategies/project.js';
import type { Outlook } from '../../finance/strategies/strategy.js';

/** One entry of the study's strategies, on one chunk. Their names are only hints, so that renaming reruns nothing. */
export default function outcomes(
  { chunk, horizon, ...settings }: Omit<Projection, 'fund'> & { chunk: Chunk },
  { fund, outlook, ...scenarios }: Scenarios & { fund: Fund; outlook?: Outlook },
  names: string[],
) {
  const results = outcomesOf({ ...settings, horizon: { ...horizon, outlook }, fund }, scenarios);
  for (const [strategy, values] of results.entries()) {
    for (let scenario = 0; scenario < values.length; scenario++) {
      if (Number.isFinite(values[scenario])) continue;
      throw new InputError(
        `The wealth of ${names[strategy]} became NaN or infinite in ${chunk.sample} scenario ` +
          `${chunk.first + scenario + 1}. Check the size of the returns, the capital and the claims.`,
      );
    }
  }
  return { outcomes: results };
}
