import { Combination } from '../../../numerics/combination.js';
import { fill, type Row } from '../../../numerics/kernels.js';
import { constantRow, newRows, rowAfter } from '../../../numerics/rows.js';
import type { Curve, MarketBlock } from '../market.js';
import type { Parameter } from '../parameters.js';
import { type Market, readMarket, type Structure, shockLoadings } from './table.js';

/** Correlated geometric Brownian motions, stepped exactly, on a block of scenarios. */
export class LognormalBlock implements MarketBlock {
  readonly stepsPerYear = 12;
  readonly shocks: number;
  private readonly market: Market;
  private readonly rate: Row;
  private readonly logs: Row[];

  constructor(structure: Structure, parameters: Parameter[]) {
    this.market = readMarket(structure, parameters);
    this.shocks = this.market.names.length;
    this.rate = constantRow(this.market.rate);
    this.logs = newRows(this.shocks);
  }

  factor(name: string): Row {
    return this.logs[this.market.names.indexOf(name)] ?? this.rate;
  }

  growth(name: string): number {
    const i = this.market.names.indexOf(name);
    return this.market.drifts[i] - this.market.volatilities[i] ** 2 / 2;
  }

  reset(): void {
    for (const log of this.logs) fill(log, 0);
  }

  advance(shocks: Row): void {
    for (const update of this.updatesFrom(shocks)) update.apply();
  }

  private updatesFrom(shocks: Row): Combination[] {
    const { market, logs, stepsPerYear } = this;
    return shockLoadings(market).map((loadings, i) => {
      const weights = [1, ...loadings.map((loading) => loading / Math.sqrt(stepsPerYear))];
      const rows = [logs[i], ...loadings.map((_, j) => rowAfter(shocks, j))];
      return new Combination(logs[i], weights, rows, this.growth(market.names[i]) / stepsPerYear);
    });
  }
}

/** A constant short rate is the yield at every maturity. The market has no price index, and so no real bonds. */
export const flatCurve = ({ short_rate }: Structure): Curve => ({
  logPrice: (_, maturity) => ({ constant: 0, loadings: { [short_rate]: -maturity } }),
});
