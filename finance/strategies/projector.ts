import { addScaled, copy, fill, fuse, type Row, record, subtract } from '../../numerics/kernels.js';
import { LANES, type Paths } from '../../numerics/paths.js';
import { loadBlock, newRow, newRows, rowAfter } from '../../numerics/rows.js';
import type { Mix } from '../../schemas/strategies.js';
import { type Runnable, strategyOf } from './index.js';
import { type Fund, Portfolio, type TradingRules } from './portfolio.js';
import type { Horizon } from './strategy.js';

/** A chunk of scenarios, as a fund meets them. */
export interface Scenarios {
  returns: Record<string, Paths>;
  claim?: Paths;
  liability?: Paths;
}

export interface Projection {
  strategies: Runnable[];
  horizon: Horizon;
  rules: TradingRules;
  fund: Fund;
  /** Where the scenarios lie in their sample, for messages. */
  chunk?: { sample: string; first: number };
}

export const scenariosIn = ({ returns }: Scenarios) => Object.values(returns)[0].scenarios;

/** Some sleeves' gross returns, as [period][sleeve]. */
interface Sleeves {
  mixes: Mix[];
  returnsAt: Row[][];
}

/** Runs strategies through one block of scenarios at a time. */
export class Projector {
  /** [period][asset] */
  private readonly returnsAt: Row[][];
  readonly claims: Row[];
  readonly liabilities: Row[];
  private readonly runs: { portfolio: Portfolio; sleeves: Sleeves; inJavaScript: boolean }[];
  /** The strategies of a grid share their sleeves, whose returns are then worked out once a block. */
  private readonly distinctSleeves = new Map<string, Sleeves>();
  private readonly surplus = newRow();
  private readonly mixSleeves: () => void;

  constructor(
    private readonly projection: Projection,
    private readonly scenarios: Scenarios,
  ) {
    const { strategies, horizon, rules } = projection;
    const returns = rules.assets.map(() => newRow(horizon.periods));
    this.claims = newRows(horizon.periods);
    this.liabilities = newRows(horizon.periods + 1);
    this.returnsAt = this.claims.map((_, period) => returns.map((first) => rowAfter(first, period)));
    this.runs = strategies.map((settings) => {
      const strategy = strategyOf(settings, horizon, rules.assets);
      const [mixes, key] = [strategy.sleeves, JSON.stringify(strategy.sleeves)];
      const sleeves = this.distinctSleeves.get(key) ?? {
        mixes,
        returnsAt: this.claims.map(() => newRows(mixes.length)),
      };
      this.distinctSleeves.set(key, sleeves);
      return { portfolio: new Portfolio(strategy, rules), sleeves, inJavaScript: strategy.consider !== undefined };
    });
    this.mixSleeves = record(() => {
      for (const sleeves of this.distinctSleeves.values()) this.mix(sleeves);
    });
  }

  load(block: number): void {
    const { returns, claim, liability } = this.scenarios;
    const { assets } = this.projection.rules;
    const { sample = 'train', first = 0 } = this.projection.chunk ?? {};
    const lanes = {
      sample,
      first: first + block * LANES,
      scenarios: Math.min(LANES, scenariosIn(this.scenarios) - block * LANES),
    };
    for (const { portfolio } of this.runs) portfolio.position.lanes = lanes;
    for (const [asset, name] of assets.entries()) loadBlock(this.returnsAt[0][asset], returns[name], block);
    if (claim) loadBlock(this.claims[0], claim, block);
    if (liability) loadBlock(this.liabilities[0], liability, block);
    this.mixSleeves();
  }

  /**
   * Gives a function that runs one strategy through the loaded block, and gives its surplus at the horizon. It fills
   * `path` with the wealth at time 0 and after each claim, and `earned` with the return of its choice in each period.
   */
  runner(strategy: number, path?: Row[], earned?: Row[]): () => Row {
    const { periods } = this.projection.horizon;
    const work = () => {
      const { position } = this.run(strategy, periods, path, earned);
      subtract(this.surplus, position.wealth, this.liabilities[periods]);
    };
    const run = this.runs[strategy].inJavaScript ? work : record(work);
    return () => {
      run();
      return this.surplus;
    };
  }

  /** One strategy's portfolio in the loaded block, just after the trades of a period. */
  tradedAt(strategy: number, period: number): Portfolio {
    const portfolio = this.run(strategy, period);
    portfolio.rebalance(period, this.liabilities[period]);
    return portfolio;
  }

  private run(strategy: number, periods: number, path?: Row[], earned?: Row[]): Portfolio {
    const { claims, liabilities, returnsAt } = this;
    const { portfolio, sleeves } = this.runs[strategy];
    const { wealth } = portfolio.position;
    portfolio.open(this.projection.fund);
    if (path) copy(path[0], wealth);
    for (let period = 0; period < periods; period++) {
      fuse(() => {
        portfolio.rebalance(period, liabilities[period]);
        if (earned) portfolio.chosenReturn(earned[period], sleeves.returnsAt[period]);
        portfolio.grow(returnsAt[period], sleeves.returnsAt[period], claims[period]);
        if (path) copy(path[period + 1], wealth);
      });
    }
    return portfolio;
  }

  private mix({ mixes, returnsAt }: Sleeves): void {
    const { assets } = this.projection.rules;
    for (const [period, rows] of returnsAt.entries()) {
      for (const [sleeve, mix] of mixes.entries()) {
        fuse(() => {
          fill(rows[sleeve], 0);
          for (const [asset, name] of assets.entries()) {
            if (mix[name]) addScaled(rows[sleeve], mix[name], this.returnsAt[period][asset], rows[sleeve]);
          }
        });
      }
    }
  }
}
