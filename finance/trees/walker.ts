import { InputError } from '../../errors.js';
import { add, affine, exp, fill, multiply, power, type Row, recordStep } from '../../numerics/kernels.js';
import { LANES } from '../../numerics/paths.js';
import { lanesOf, newRow } from '../../numerics/rows.js';
import type { MarketAsset } from '../../schemas/assets.js';
import { offerOf } from '../../schemas/factors.js';
import { mapValues } from '../../schemas/records.js';
import type { Asset } from '../assets/asset.js';
import { assetOn } from '../assets/index.js';
import { basisOf, type Owed } from '../liabilities/basis.js';
import { Pensions } from '../liabilities/pensions.js';
import { curveOf, type MarketModel, marketBlock } from '../markets/index.js';
import type { MarketBlock } from '../markets/market.js';
import { evaluate } from '../prices.js';

/** The market that a tree follows, and what the fund can hold and owes in it. */
export interface Economy {
  model: MarketModel;
  assets: Record<string, MarketAsset>;
  owed?: Owed;
  /** The asset whose return a claim earns until the node at which it is paid. */
  claimsInterest?: string;
}

/** What a node holds, for the stage that leads to it. */
export interface Arrival {
  returns: Record<string, number>;
  claim: number;
  liability: number;
  discount: number;
}

/**
 * Finds nodes by replaying their shocks from the root, a block at a time. A child therefore inherits its parent's whole
 * state, and no market model needs a way to copy one.
 */
export class Walker {
  private readonly market: MarketBlock;
  private readonly pensions?: Pensions;
  private readonly held: { name: string; asset: Asset; growth: Row }[];
  private readonly shocks: Row;
  private readonly stepMarket: () => void;
  private readonly claim = newRow();
  private readonly liability = newRow();
  private readonly discount = newRow();
  private readonly scratch = newRow();

  constructor(private readonly economy: Economy) {
    const { model, assets, owed } = economy;
    this.market = marketBlock(model);
    this.shocks = newRow(this.market.shocks);
    this.stepMarket = recordStep(() => this.market.advance(this.shocks));
    this.held = Object.entries(assets).map(([name, settings]) => ({
      name,
      asset: assetOn(this.market, settings, curveOf(model)),
      growth: newRow(),
    }));
    if (!owed) return;
    if ((owed.basis.paymentsPerYear ?? 1) > this.market.stepsPerYear) {
      throw new InputError(
        `The market moves ${this.market.stepsPerYear} times a year, so a tree cannot pay claims more often. Choose a longer liabilities.paid.`,
      );
    }
    this.pensions = new Pensions(
      owed.schedule,
      basisOf({ ...owed.basis, periodsPerYear: this.market.stepsPerYear }, model),
    );
  }

  at(name: string): Row {
    return this.market.factor(name);
  }

  /** Each path holds every shock from the root, as [step * shocks + shock], and its last stage starts at `fromStep`. */
  arrivals(paths: readonly Float64Array[], fromStep: number): Arrival[] {
    const arrivals: Arrival[] = [];
    for (let first = 0; first < paths.length; first += LANES) {
      const block = paths.slice(first, first + LANES);
      this.walk(block, fromStep);
      const growth = Object.fromEntries(this.held.map(({ name, growth }) => [name, lanesOf(growth)]));
      const [claim, liability, discount] = [this.claim, this.liability, this.discount].map((row) => lanesOf(row));
      for (let lane = 0; lane < block.length; lane++) {
        const returns = mapValues(growth, (lanes) => lanes[lane]);
        arrivals.push({ returns, claim: claim[lane], liability: liability[lane], discount: discount[lane] });
      }
    }
    return arrivals;
  }

  /** The root's price of a unit due in so many years. */
  zeroPrice(years: number): number {
    this.market.reset();
    this.price(years);
    return lanesOf(this.discount)[0];
  }

  private walk(block: readonly Float64Array[], fromStep: number): void {
    const { market, pensions } = this;
    const steps = block[0].length / market.shocks;
    market.reset();
    pensions?.moveTo(0, this);
    fill(this.claim, 0);
    for (const { growth } of this.held) fill(growth, 1);
    for (let step = 0; step < fromStep; step++) this.advance(block, step);
    this.price((steps - fromStep) / market.stepsPerYear);
    for (let step = fromStep; step < steps; step++) this.earn(block, step);
    pensions?.value(this.liability);
  }

  private advance(block: readonly Float64Array[], step: number): void {
    const { shocks } = this.market;
    const lanes = lanesOf(this.shocks, shocks);
    for (let lane = 0; lane < block.length; lane++) {
      for (let shock = 0; shock < shocks; shock++) lanes[shock * LANES + lane] = block[lane][step * shocks + shock];
    }
    this.stepMarket();
    this.pensions?.moveTo(step + 1, this);
  }

  private earn(block: readonly Float64Array[], step: number): void {
    const { claim, scratch, market } = this;
    for (const { asset } of this.held) asset.open(step / market.stepsPerYear);
    this.advance(block, step);
    for (const { name, asset, growth } of this.held) {
      asset.step();
      asset.close(scratch, (step + 1) / market.stepsPerYear);
      multiply(growth, growth, scratch);
      if (name === this.economy.claimsInterest) multiply(claim, claim, scratch);
    }
    if (!this.pensions) return;
    this.pensions.claim(scratch);
    add(claim, claim, scratch);
  }

  /** On the market's curve, or without one at its own discount rate. */
  private price(years: number): void {
    const { model } = this.economy;
    const logPrice = curveOf(model)?.logPrice('nominal', years);
    if (logPrice) {
      evaluate(
        this.discount,
        logPrice,
        mapValues(logPrice.loadings, (_, name) => this.at(name)),
      );
      exp(this.discount, this.discount);
    } else {
      affine(this.scratch, 1, this.at(offerOf(model.structure).discountRate), 1);
      power(this.discount, this.scratch, -years);
    }
  }
}
