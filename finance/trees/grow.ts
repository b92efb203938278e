import { InputError } from '../../errors.js';
import { LANES } from '../../numerics/paths.js';
import { withRows } from '../../numerics/rows.js';
import { recordOf, sum } from '../../schemas/records.js';
import { firstNodes, type Shape } from '../../schemas/shape.js';
import { matchingReturn } from '../assets/matching.js';
import { innovationLoadings, marketBlock } from '../markets/index.js';
import { hasArbitrage } from './arbitrage.js';
import { freshShocks, matchedShocks, type Siblings, sampledShocks } from './shocks.js';
import { type Arrival, type Economy, Walker } from './walker.js';

export interface Growth extends Shape {
  children: 'matched' | 'sampled';
  seed: number;
  max_redraws: number;
  /** The assets that are the liability-matching portfolio. */
  matching: string[];
  /** Whether to also find each node's expected returns from fresh draws. */
  fresh: boolean;
}

/** A node that can have children. */
export interface Parent {
  node: number;
  /** Every shock from the root. */
  path: Float64Array;
  liability: number;
}

export interface Child extends Parent, Arrival {
  /** Of the parent's children as a whole. */
  arbitrage: boolean;
  redraws: number;
  /** The returns that fresh draws at the parent average. */
  expected?: Record<string, number>;
}

/** Fresh draws over a whole stage, and never fewer than a block at a node. */
const FRESH_DRAWS = 128 * LANES;

/** Draws children, stage by stage. What a node gets depends on its position alone, so subtrees grow apart. */
export class Grower {
  private readonly shocks: number;
  /** The market's steps from the root to each stage, the root's first. */
  private readonly steps: number[];
  private readonly firsts: number[];
  private readonly assets: string[];

  constructor(
    private readonly economy: Economy,
    private readonly growth: Growth,
  ) {
    const { shocks, stepsPerYear } = withRows(() => marketBlock(economy.model));
    this.shocks = shocks;
    this.steps = [0, ...growth.times.map((time) => stepsTo(time, stepsPerYear))];
    this.firsts = firstNodes(growth.branching);
    this.assets = [...Object.keys(economy.assets), ...growth.matching].sort();
  }

  root(): Parent & { zeroPrices: number[] } {
    return withRows(() => {
      const [walker, path] = [new Walker(this.economy), new Float64Array(0)];
      const [{ liability }] = walker.arrivals([path], 0);
      return { node: 0, path, liability, zeroPrices: this.growth.times.map((time) => walker.zeroPrice(time)) };
    });
  }

  /** The children of some nodes of a stage, counted from 0 at the root. Siblings with arbitrage are drawn again. */
  async childrenOf(parents: readonly Parent[], stage: number): Promise<Child[]> {
    const count = this.growth.branching[stage];
    // With fewer children than assets, no state prices fit but by accident.
    const hopeless = count < this.assets.length;
    const byParent = this.draw(parents, stage, 0);
    let open = hopeless ? [] : parents.map((_, i) => i);
    for (let redraw = 0; open.length > 0 && redraw <= this.growth.max_redraws; redraw++) {
      const pending = open.map((i) => parents[i]);
      const drawn = redraw === 0 ? byParent : this.draw(pending, stage, redraw);
      const rejected: number[] = [];
      for (const [k, i] of open.entries()) {
        const returns = this.assets.map((asset) => drawn[k].map((child) => child.returns[asset]));
        if (await hasArbitrage(returns)) rejected.push(i);
        else byParent[i] = drawn[k].map((child) => ({ ...child, arbitrage: false }));
      }
      open = rejected;
    }
    if (!this.growth.fresh) return byParent.flat();
    const expected = this.expectedReturns(parents, stage);
    return byParent.flatMap((children, i) => children.map((child) => ({ ...child, expected: expected[i] })));
  }

  private draw(parents: readonly Parent[], stage: number, redraws: number): Child[][] {
    const { branching, children: method } = this.growth;
    const loadings = innovationLoadings(this.economy.model);
    return withRows(() => {
      const walker = new Walker(this.economy);
      return parents.map((parent) => {
        const siblings = this.siblingsOf(parent, stage, branching[stage]);
        const shocks =
          method === 'matched' ? matchedShocks(siblings, redraws, loadings) : sampledShocks(siblings, redraws);
        const first = this.firsts[stage + 1] + (parent.node - this.firsts[stage]) * siblings.children;
        return this.follow(walker, parent, stage, shocks).map((child, i) => ({
          ...child,
          node: first + i,
          arbitrage: true,
          redraws,
        }));
      });
    });
  }

  private expectedReturns(parents: readonly Parent[], stage: number): Record<string, number>[] {
    const draws = LANES * Math.ceil(FRESH_DRAWS / LANES / (this.firsts[stage + 1] - this.firsts[stage]));
    return withRows(() => {
      const walker = new Walker(this.economy);
      return parents.map((parent) => {
        const outcomes = this.follow(walker, parent, stage, freshShocks(this.siblingsOf(parent, stage, draws)));
        return recordOf(this.assets, (asset) => sum(outcomes.map(({ returns }) => returns[asset])) / draws);
      });
    });
  }

  private siblingsOf({ node }: Parent, stage: number, children: number): Siblings {
    return {
      seed: this.growth.seed,
      node,
      children,
      steps: this.steps[stage + 1] - this.steps[stage],
      shocks: this.shocks,
    };
  }

  private follow(walker: Walker, parent: Parent, stage: number, shocks: Float64Array[]) {
    const paths = shocks.map((own) => {
      const path = new Float64Array(parent.path.length + own.length);
      path.set(parent.path);
      path.set(own, parent.path.length);
      return path;
    });
    return walker.arrivals(paths, this.steps[stage]).map((arrival, i) => {
      const { returns, claim, liability, discount } = arrival;
      const matched = matchingReturn({ liability: parent.liability, discount }, arrival);
      for (const asset of this.growth.matching) returns[asset] = matched;
      if ([claim, liability, discount, ...Object.values(returns)].every(Number.isFinite))
        return { ...arrival, path: paths[i] };
      throw new InputError(
        `The market gave NaN or infinity after node ${parent.node} of the tree. Its variances or drifts are too large ` +
          'for this horizon: check its parameters (`--until estimate` publishes them), or shorten tree.times.',
      );
    });
  }
}

function stepsTo(time: number, stepsPerYear: number): number {
  const steps = Math.round(time * stepsPerYear);
  // A month cannot be written exactly in years.
  if (steps > 0 && Math.abs(steps - time * stepsPerYear) < 0.01) return steps;
  throw new InputError(
    `tree.times has ${time}, and the market moves ${stepsPerYear} times a year. Give multiples of ${Number((1 / stepsPerYear).toFixed(4))}.`,
  );
}
