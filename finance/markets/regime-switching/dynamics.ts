import { Combination } from '../../../numerics/combination.js';
import { add, affine, fill, ifNegative, type Row, subtract } from '../../../numerics/kernels.js';
import { loadingsOf } from '../../../numerics/loadings.js';
import { normalQuantile } from '../../../numerics/normal.js';
import { constantRow, newRow, newRows, rowAfter } from '../../../numerics/rows.js';
import { ECONOMY_STATE } from '../../../schemas/factors.js';
import { recordOf } from '../../../schemas/records.js';
import type { MarketBlock } from '../market.js';
import type { Parameter } from '../parameters.js';
import { bondYield } from './curve.js';
import {
  bankGrowth,
  type Economy,
  equityGrowth,
  evolve,
  INFLATION,
  INFLATION_INTEGRAL,
  logMean,
  ONE,
  priceGrowth,
  REAL_INTEGRAL,
  REAL_RATE,
  REAL_TARGET,
  type Structure,
} from './economy.js';
import { readEconomy, readStart } from './table.js';

/** The shocks that follow the five of the rates and their integrals. The last is drawn only if prices have noise. */
const [EQUITY_SHOCK, REGIME_SHOCK, PRICE_SHOCK] = [5, 6, 7];

/** Each is updated in place, before any variable that it depends on. */
const UPDATE_ORDER = [REAL_INTEGRAL, INFLATION_INTEGRAL, REAL_RATE, REAL_TARGET, INFLATION];

/** The equations of economy.ts, stepped exactly, on a block of scenarios. */
export class RegimeSwitchingBlock implements MarketBlock {
  readonly stepsPerYear: number;
  readonly shocks: number;
  private readonly economy: Economy;
  private readonly state = newRows(5);
  private readonly shortRate = newRow();
  private readonly bank = newRow();
  private readonly equity = newRow();
  /** The logs of equity over the bank, and of prices over the integral of inflation. */
  private readonly excess = newRow();
  private readonly noise = newRow();
  private readonly prices: Row;
  /** The next step is in the first regime if its shock is below this. */
  private readonly threshold = newRow();
  private readonly thresholdAfter: Row[];
  private readonly returns = newRows(2);
  private readonly yield: Combination;
  private readonly factors: Record<string, Row>;
  private readonly growths: Record<string, number>;
  private readonly start: [Row, number][];

  constructor(structure: Structure, parameters: Parameter[]) {
    this.economy = readEconomy(structure, parameters);
    const { stepsPerYear, rates, regimes } = this.economy;
    this.stepsPerYear = stepsPerYear;
    this.shocks = rates.priceNoise > 0 ? PRICE_SHOCK + 1 : PRICE_SHOCK;
    this.prices = rates.priceNoise > 0 ? newRow() : this.state[INFLATION_INTEGRAL];
    this.thresholdAfter = [normalQuantile(regimes[0].stay), -normalQuantile(regimes[1].stay)].map(constantRow);

    const { loadings, constant } = bondYield(structure, rates);
    const yieldRow = newRow();
    this.yield = new Combination(yieldRow, loadings, this.state.slice(0, loadings.length), constant);
    this.factors = {
      [structure.short_rate]: this.shortRate,
      [structure.bond_yield]: yieldRow,
      [structure.prices]: this.prices,
      [structure.equity]: this.equity,
      ...recordOf(ECONOMY_STATE, (_, i) => this.state[i]),
      bank: this.bank,
    };
    this.growths = {
      [structure.prices]: priceGrowth(rates),
      [structure.equity]: equityGrowth(this.economy),
      bank: bankGrowth(rates),
    };

    const { state, firstRegime } = readStart(structure, parameters);
    this.start = [...this.state, this.excess, this.noise].map((row, i) => [row, state[i] ?? 0]);
    this.start.push([this.threshold, normalQuantile(firstRegime)]);
  }

  factor(name: string): Row {
    return this.factors[name];
  }

  growth(name: string): number {
    return this.growths[name];
  }

  reset(): void {
    for (const [row, value] of this.start) fill(row, value);
    this.derive();
  }

  advance(shocks: Row): void {
    for (const update of this.updatesFrom(shocks)) update.apply();

    const { threshold, thresholdAfter, returns, excess } = this;
    const { regimes } = this.economy;
    for (let i = 0; i < regimes.length; i++) {
      affine(returns[i], regimes[i].volatility, rowAfter(shocks, EQUITY_SHOCK), logMean(regimes[i]));
    }
    subtract(threshold, rowAfter(shocks, REGIME_SHOCK), threshold);
    ifNegative(returns[0], threshold, returns[0], returns[1]);
    ifNegative(threshold, threshold, thresholdAfter[0], thresholdAfter[1]);
    add(excess, excess, returns[0]);
    this.derive();
  }

  private derive(): void {
    const { state, bank, prices } = this;
    add(this.shortRate, state[REAL_RATE], state[INFLATION]);
    this.yield.apply();
    add(bank, state[REAL_INTEGRAL], state[INFLATION_INTEGRAL]);
    add(this.equity, bank, this.excess);
    if (prices !== state[INFLATION_INTEGRAL]) add(prices, state[INFLATION_INTEGRAL], this.noise);
  }

  private updatesFrom(shocks: Row): Combination[] {
    const { state, noise, stepsPerYear } = this;
    const { rates } = this.economy;
    const { propagator, covariance } = evolve(rates, 1 / stepsPerYear);
    const loadings = loadingsOf(covariance);
    const updates = UPDATE_ORDER.map((i) => {
      const sources = [i, ...UPDATE_ORDER.filter((j) => j !== i)];
      const weights = [...sources.map((j) => propagator[i][j]), ...loadings[i].slice(0, state.length)];
      const rows = [...sources.map((j) => state[j]), ...state.map((_, j) => rowAfter(shocks, j))];
      return new Combination(state[i], weights, rows, propagator[i][ONE]);
    });
    if (rates.priceNoise === 0) return updates;
    const deviation = rates.priceNoise / Math.sqrt(stepsPerYear);
    const rows = [noise, rowAfter(shocks, PRICE_SHOCK)];
    return [...updates, new Combination(noise, [1, deviation], rows, -(deviation ** 2) / 2)];
  }
}
