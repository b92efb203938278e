import {
  addScaled,
  copy,
  distance,
  fill,
  ifNegative,
  multiply,
  multiplyAdd,
  quotient,
  type Row,
  subtract,
} from '../../numerics/kernels.js';
import { newRow, newRows } from '../../numerics/rows.js';
import { sum } from '../../schemas/records.js';
import type { Position, Strategy } from './strategy.js';

export interface Fund {
  /** Cash to invest. */
  capital: number;
  /** Amounts already owned, by asset. */
  holdings: Record<string, number>;
}

export const wealthOf = ({ capital, holdings }: Fund): number => capital + sum(Object.values(holdings));

/** An empty fund has no weights and no return. It takes those that a first contribution this small would get. */
export const FIRST_CONTRIBUTION: Fund = { capital: 1e-12, holdings: {} };

export interface TradingRules {
  assets: string[];
  /** The asset that holds a deficit. Without one, a strategy applies its own rule to negative wealth. */
  borrow?: string;
  /** The rate charged on purchases and sales, by asset. */
  costs: Record<string, number>;
}

/**
 * Costs reduce the wealth to invest, which changes the trades. Each pass shrinks the error by about the cost rate
 * times the strategy's multiplier. The number is fixed, because a test of convergence would tie a scenario's result to
 * its block.
 */
const COST_PASSES = 4;

/** One strategy's wealth and holdings, for a block of scenarios. */
export class Portfolio {
  readonly position: Position;
  /** By sleeve, as the strategy last chose. */
  readonly amounts: Row[];
  /** By asset: what is owned before trading, which only matters where trading costs something. */
  private readonly owned: Row[];
  private readonly targets: Row[];
  private readonly exposures: { sleeve: number; weight: number }[][];
  private readonly charged: { asset: number; rate: number }[];
  private readonly borrowed: number;
  private readonly zero = newRow();
  private readonly scratch = newRow();
  private readonly gross = newRow();
  private readonly cost = newRow();

  constructor(
    private readonly strategy: Strategy,
    private readonly rules: TradingRules,
  ) {
    const { sleeves } = strategy;
    const lanes = { first: 0, scenarios: 1 };
    this.position = { period: 0, wealth: newRow(), liability: this.zero, carried: newRows(sleeves.length), lanes };
    this.amounts = newRows(sleeves.length);
    this.owned = newRows(rules.assets.length);
    this.targets = newRows(rules.assets.length);
    this.exposures = rules.assets.map((asset) =>
      sleeves.map((mix, sleeve) => ({ sleeve, weight: mix[asset] ?? 0 })).filter(({ weight }) => weight !== 0),
    );
    this.charged = rules.assets
      .map((name, asset) => ({ asset, rate: rules.costs[name] }))
      .filter(({ rate }) => rate > 0);
    this.borrowed = rules.borrow === undefined ? -1 : rules.assets.indexOf(rules.borrow);
  }

  open(fund: Fund, carried: readonly number[] = []): void {
    fill(this.position.wealth, wealthOf(fund));
    for (const [sleeve, row] of this.position.carried.entries()) fill(row, carried[sleeve] ?? 0);
    for (const [asset, name] of this.rules.assets.entries()) fill(this.owned[asset], fund.holdings[name] ?? 0);
  }

  /** Trades to the strategy's amounts. Afterwards the position's wealth is net of costs. */
  rebalance(period: number, liability: Row): void {
    const { position, gross, cost, scratch } = this;
    position.period = period;
    position.liability = liability;
    this.strategy.consider?.(position);
    if (this.charged.length > 0) {
      copy(gross, position.wealth);
      for (let pass = 0; pass < COST_PASSES; pass++) {
        this.strategy.invest(this.amounts, position);
        fill(cost, 0);
        for (const { asset, rate } of this.charged) {
          distance(scratch, this.holding(asset), this.owned[asset]);
          addScaled(cost, rate, scratch, cost);
        }
        subtract(position.wealth, gross, cost);
      }
    }
    this.strategy.invest(this.amounts, position);
  }

  /** The amount in one asset after `rebalance`. */
  holding(asset: number): Row {
    const { wealth } = this.position;
    const target = this.targets[asset];
    fill(target, 0);
    for (const { sleeve, weight } of this.exposures[asset]) addScaled(target, weight, this.amounts[sleeve], target);
    if (this.borrowed >= 0) ifNegative(target, wealth, asset === this.borrowed ? wealth : this.zero, target);
    return target;
  }

  /**
   * After `rebalance`: the gross return of the strategy's own choice, less its costs. In a deficit that is what it would
   * have earned, had it not been borrowing.
   */
  chosenReturn(out: Row, sleeveReturns: Row[]): void {
    const { scratch } = this;
    const { wealth } = this.position;
    this.grown(out, sleeveReturns);
    ifNegative(scratch, wealth, wealth, this.charged.length > 0 ? this.gross : wealth);
    quotient(out, out, scratch);
  }

  /** Earns a period's gross returns, given by asset and by sleeve, then pays its claim. */
  grow(assetReturns: Row[], sleeveReturns: Row[], claim: Row): void {
    const { amounts, gross, scratch, borrowed } = this;
    const { wealth, carried } = this.position;
    for (const { asset } of this.charged) multiply(this.owned[asset], this.holding(asset), assetReturns[asset]);
    if (this.strategy.drifts) {
      for (let sleeve = 0; sleeve < carried.length; sleeve++) {
        multiply(carried[sleeve], amounts[sleeve], sleeveReturns[sleeve]);
        if (borrowed >= 0) ifNegative(carried[sleeve], wealth, this.zero, carried[sleeve]);
      }
    }
    this.grown(gross, sleeveReturns);
    if (borrowed >= 0) {
      multiply(scratch, wealth, assetReturns[borrowed]);
      ifNegative(gross, wealth, scratch, gross);
    }
    subtract(wealth, gross, claim);
  }

  private grown(out: Row, sleeveReturns: Row[]): void {
    const { amounts } = this;
    multiply(out, amounts[0], sleeveReturns[0]);
    for (let sleeve = 1; sleeve < amounts.length; sleeve++)
      multiplyAdd(out, amounts[sleeve], sleeveReturns[sleeve], out);
  }
}
