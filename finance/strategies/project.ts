import { addScaled, fill, type Row, subtract } from '../../numerics/kernels.js';
import { blocksIn, LANES, newPaths, type Paths } from '../../numerics/paths.js';
import { lanesOf, loadBlock, newRow, newRows, rowAfter, storeBlock, withRows } from '../../numerics/rows.js';
import type { Mix, StrategySettings } from '../../schemas/strategies.js';
import { strategyOf } from './index.js';
import { type Fund, Portfolio, type TradingRules } from './portfolio.js';
import type { Horizon } from './strategy.js';

/** A chunk of scenarios, as a fund meets them. */
export interface Scenarios {
  returns: Record<string, Paths>;
  claim?: Paths;
  liability?: Paths;
}

export interface Projection {
  strategies: StrategySettings[];
  horizon: Horizon;
  rules: TradingRules;
  fund: Fund;
}

type Observer = (strategy: number, block: number, time: number, wealth: Row, liability: Row) => void;

const scenariosIn = ({ returns }: Scenarios) => Object.values(returns)[0].scenarios;

/** [strategy][scenario]: wealth at the horizon, less the value of any claims beyond it. */
export function outcomesOf(projection: Projection, scenarios: Scenarios): Float64Array[] {
  const count = scenariosIn(scenarios);
  const outcomes = projection.strategies.map(() => new Float64Array(blocksIn(count) * LANES));
  withRows(() => {
    const surplus = newRow();
    project(projection, scenarios, (strategy, block, time, wealth, liability) => {
      if (time < projection.horizon.periods) return;
      subtract(surplus, wealth, liability);
      outcomes[strategy].set(lanesOf(surplus), block * LANES);
    });
  });
  return outcomes.map((outcome) => outcome.subarray(0, count));
}

/** The wealth, at times 0 to the horizon, of a fund that gives each strategy a share of its capital and its claims. */
export function blendedWealth(projection: Projection, weights: readonly number[], scenarios: Scenarios): Paths {
  const times = projection.horizon.periods + 1;
  const blended = newPaths(scenariosIn(scenarios), times);
  withRows(() => {
    const total = newRows(times);
    project(projection, scenarios, (strategy, block, time, wealth) => {
      if (strategy === 0) fill(total[time], 0);
      addScaled(total[time], weights[strategy], wealth, total[time]);
      if (strategy === weights.length - 1 && time === times - 1) storeBlock(blended, block, total[0]);
    });
  });
  return blended;
}

/** Runs each strategy in turn through each block, and shows `observe` its wealth after each claim. */
function project({ strategies, horizon, rules, fund }: Projection, scenarios: Scenarios, observe: Observer): void {
  const { periods } = horizon;
  const returns = rules.assets.map(() => newRow(periods));
  const returnsAt = Array.from({ length: periods }, (_, period) => returns.map((first) => rowAfter(first, period)));
  const [claims, liabilities] = [newRows(periods), newRows(periods + 1)];

  // The strategies of a grid share their sleeves, whose returns are then worked out once a block.
  const sleeveSets = new Map<string, { mixes: Mix[]; returnsAt: Row[][] }>();
  const runs = strategies.map((settings) => {
    const strategy = strategyOf(settings, horizon);
    const key = JSON.stringify(strategy.sleeves);
    const mixes = strategy.sleeves;
    const sleeves = sleeveSets.get(key) ?? { mixes, returnsAt: returnsAt.map(() => newRows(mixes.length)) };
    sleeveSets.set(key, sleeves);
    return { portfolio: new Portfolio(strategy, rules), sleeveReturnsAt: sleeves.returnsAt };
  });

  for (let block = 0; block < blocksIn(scenariosIn(scenarios)); block++) {
    const load = (first: Row, paths?: Paths) => paths && loadBlock(first, paths, block);
    for (const [asset, name] of rules.assets.entries()) load(returns[asset], scenarios.returns[name]);
    load(claims[0], scenarios.claim);
    load(liabilities[0], scenarios.liability);
    for (const sleeves of sleeveSets.values()) mixReturns(sleeves.returnsAt, sleeves.mixes, rules.assets, returnsAt);

    for (const [strategy, { portfolio, sleeveReturnsAt }] of runs.entries()) {
      const { wealth } = portfolio.position;
      portfolio.open(fund);
      observe(strategy, block, 0, wealth, liabilities[0]);
      for (let period = 0; period < periods; period++) {
        portfolio.rebalance(period, liabilities[period]);
        portfolio.grow(returnsAt[period], sleeveReturnsAt[period], claims[period]);
        observe(strategy, block, period + 1, wealth, liabilities[period + 1]);
      }
    }
  }
}

/** Fills out[period][sleeve] from returnsAt[period][asset]. */
function mixReturns(out: Row[][], mixes: Mix[], assets: string[], returnsAt: Row[][]): void {
  for (const [sleeve, mix] of mixes.entries()) {
    for (const rows of out) fill(rows[sleeve], 0);
    for (const [asset, name] of assets.entries()) {
      const weight = mix[name];
      if (!weight) continue;
      for (let period = 0; period < out.length; period++) {
        addScaled(out[period][sleeve], weight, returnsAt[period][asset], out[period][sleeve]);
      }
    }
  }
}
