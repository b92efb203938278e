import { addScaled, fill, type Row } from '../../numerics/kernels.js';
import { blocksIn, LANES } from '../../numerics/paths.js';
import { lanesOf, loadBlock, newRow, newRows, withRows } from '../../numerics/rows.js';
import { recordOf } from '../../schemas/records.js';
import type { Mix } from '../../schemas/strategies.js';
import { strategyOf } from './index.js';
import { Portfolio } from './portfolio.js';
import { type Projection, type Scenarios, scenariosIn } from './projector.js';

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
  const { horizon, rules, fund, chunk } = projection;
  const count = Math.min(at.limit, scenariosIn(scenarios));
  const exposure: Exposure = { wealth: [], risky: [] };
  withRows(() => {
    const strategy = strategyOf(projection.strategies[index], horizon, rules.assets);
    const portfolio = new Portfolio(strategy, rules);
    const returns = rules.assets.map(() => newRows(horizon.periods));
    const [claims, liabilities] = [newRows(horizon.periods), newRows(horizon.periods + 1)];
    const [sleeves, risky] = [newRows(strategy.sleeves.length), newRow()];
    const isRisky = recordOf(at.risky, () => 1);
    /** The sum over the assets of each one's weight times its row. */
    const weigh = (out: Row, weights: Mix, rowOf: (asset: number) => Row) => {
      fill(out, 0);
      for (const [asset, name] of rules.assets.entries()) {
        if (weights[name]) addScaled(out, weights[name], rowOf(asset), out);
      }
    };
    for (let block = 0; block < blocksIn(count); block++) {
      const lanes = Math.min(LANES, count - block * LANES);
      portfolio.position.lanes = {
        sample: chunk?.sample,
        first: (chunk?.first ?? 0) + block * LANES,
        scenarios: lanes,
      };
      for (const [asset, name] of rules.assets.entries()) loadBlock(returns[asset][0], scenarios.returns[name], block);
      if (scenarios.claim) loadBlock(claims[0], scenarios.claim, block);
      if (scenarios.liability) loadBlock(liabilities[0], scenarios.liability, block);
      portfolio.open(fund);
      for (let period = 0; period < at.period; period++) {
        const earned = returns.map((rows) => rows[period]);
        for (const [i, mix] of strategy.sleeves.entries()) weigh(sleeves[i], mix, (asset) => earned[asset]);
        portfolio.rebalance(period, liabilities[period]);
        portfolio.grow(earned, sleeves, claims[period]);
      }
      portfolio.rebalance(at.period, liabilities[at.period]);
      weigh(risky, isRisky, (asset) => portfolio.holding(asset));
      exposure.wealth.push(...lanesOf(portfolio.position.wealth).subarray(0, lanes));
      exposure.risky.push(...lanesOf(risky).subarray(0, lanes));
    }
  });
  return exposure;
}
