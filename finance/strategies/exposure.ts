import { add, fill } from '../../numerics/kernels.js';
import { blocksIn, LANES } from '../../numerics/paths.js';
import { lanesOf, newRow, withRows } from '../../numerics/rows.js';
import { type Projection, Projector, type Scenarios, scenariosIn } from './projector.js';

/** By scenario, just after the trades of one period. */
interface Exposure {
  wealth: number[];
  risky: number[];
}

/** One strategy's wealth, and the amount of it in the `risky` assets, in a chunk's first `limit` scenarios. */
export function exposureAt(
  projection: Projection,
  index: number,
  scenarios: Scenarios,
  at: { period: number; risky: string[]; limit: number },
): Exposure {
  const count = Math.min(at.limit, scenariosIn(scenarios));
  const exposure: Exposure = { wealth: [], risky: [] };
  withRows(() => {
    const projector = new Projector({ ...projection, strategies: [projection.strategies[index]] }, scenarios);
    const risky = newRow();
    for (let block = 0; block < blocksIn(count); block++) {
      projector.load(block);
      const portfolio = projector.tradedAt(0, at.period);
      fill(risky, 0);
      for (const [asset, name] of projection.rules.assets.entries()) {
        if (at.risky.includes(name)) add(risky, risky, portfolio.holding(asset));
      }
      const lanes = Math.min(LANES, count - block * LANES);
      exposure.wealth.push(...lanesOf(portfolio.position.wealth).subarray(0, lanes));
      exposure.risky.push(...lanesOf(risky).subarray(0, lanes));
    }
  });
  return exposure;
}
