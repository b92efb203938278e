import { addScaled, fuse, ifNegative, multiply, type Row, record, subtract } from '../../numerics/kernels.js';
import { blocksIn, LANES, newPaths, type Paths } from '../../numerics/paths.js';
import { lanesOf, loadBlock, newRow, newRows, storeBlock, withRows } from '../../numerics/rows.js';
import { FIRST_CONTRIBUTION, wealthOf } from './portfolio.js';
import { type Projection, Projector, type Scenarios, scenariosIn } from './projector.js';

/** Newton's method doubles its digits with each step, so one this small, relative to the capital, is the last. */
const LAST_STEP = 1e-4;
const MOST_STEPS = 30;

/**
 * The starting wealth at which a blend's mean surplus is zero, on the first `limit` scenarios (Martellini). Each of its
 * funds keeps the weights that it chose from its actual wealth, and borrows while the new capital leaves it in deficit.
 * Undefined where there is no such wealth, as holdings that are long and short can cause.
 */
export function necessaryCapital(
  projection: Projection,
  weights: readonly number[],
  chunks: Scenarios[],
  limit: number,
) {
  return withRows(() => {
    const replay = new Replay(projection, weights, chunks, limit);
    let capital = wealthOf(projection.fund);
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const { step, stdError } = replay.newtonStep(capital);
      if (!Number.isFinite(step)) return undefined;
      capital -= step;
      if (Math.abs(step) <= LAST_STEP * Math.max(Math.abs(capital), stdError)) return { value: capital, stdError };
    }
    return undefined;
  });
}

/** By strategy, the gross returns of its choices in one chunk. */
function returnsEarned(projection: Projection, scenarios: Scenarios): Paths[] {
  const { strategies, horizon, fund } = projection;
  // Full precision, so that a fund that matches its claims still does.
  const earned = strategies.map(() => newPaths(scenariosIn(scenarios), horizon.periods, 64));
  withRows(() => {
    const projector = new Projector(
      { ...projection, fund: wealthOf(fund) === 0 ? FIRST_CONTRIBUTION : fund },
      scenarios,
    );
    const returns = newRows(horizon.periods);
    const runs = strategies.map((_, strategy) => projector.runner(strategy, undefined, returns));
    for (let block = 0; block < blocksIn(scenariosIn(scenarios)); block++) {
      projector.load(block);
      for (const [strategy, paths] of earned.entries()) {
        runs[strategy]();
        storeBlock(paths, block, returns[0]);
      }
    }
  });
  return earned;
}

/** The gross returns of a blend's funds, earned again on another capital. Each fund has its own deficits. */
class Replay {
  /** [chunk][strategy] */
  private readonly earned: Paths[][];
  private readonly count: number;
  private readonly returns: Row[];
  private readonly interest: Row[];
  private readonly claims: Row[];
  private readonly liabilities: Row[];
  /** Wealth, and then what a unit of capital has grown to: for one fund, and for the blend. */
  private readonly own = newRows(2);
  private readonly balance = newRows(2);
  private readonly scratch = newRow();
  private readonly accumulate: () => void;

  constructor(
    private readonly projection: Projection,
    private readonly weights: readonly number[],
    private readonly chunks: Scenarios[],
    limit: number,
  ) {
    const { periods } = projection.horizon;
    [this.returns, this.interest, this.claims] = [newRows(periods), newRows(periods), newRows(periods)];
    this.liabilities = newRows(periods + 1);
    this.accumulate = record(() => this.throughHorizon());
    let first = 0;
    this.earned = chunks.map((scenarios) => {
      const chunk = { sample: projection.chunk?.sample ?? 'train', first };
      first += scenariosIn(scenarios);
      return returnsEarned({ ...projection, chunk }, scenarios);
    });
    this.count = Math.min(first, limit);
  }

  /** The mean surplus from this capital over its slope, summed in scenario order. */
  newtonStep(capital: number): { step: number; stdError: number } {
    const { count } = this;
    let [seen, total, squares, slope] = [0, 0, 0, 0];
    for (const [chunk, scenarios] of this.chunks.entries()) {
      for (let block = 0; block < blocksIn(scenariosIn(scenarios)) && seen < count; block++) {
        this.run(capital, scenarios, this.earned[chunk], block);
        const [balance, owed] = [lanesOf(this.balance[0], 2), lanesOf(this.liabilities[this.claims.length])];
        const lanes = Math.min(LANES, scenariosIn(scenarios) - block * LANES, count - seen);
        for (let lane = 0; lane < lanes; lane++) {
          const surplus = balance[lane] - owed[lane];
          total += surplus;
          squares += surplus * surplus;
          slope += balance[LANES + lane];
        }
        seen += lanes;
      }
    }
    const variance = Math.max(0, squares - (total * total) / count) / (count - 1);
    return { step: slope > 0 ? total / slope : Number.NaN, stdError: Math.sqrt(variance * count) / slope };
  }

  private run(capital: number, { returns, claim, liability }: Scenarios, earned: Paths[], block: number): void {
    const { own, balance } = this;
    const { borrow } = this.projection.rules;
    if (borrow !== undefined) loadBlock(this.interest[0], returns[borrow], block);
    if (claim) loadBlock(this.claims[0], claim, block);
    if (liability) loadBlock(this.liabilities[0], liability, block);
    lanesOf(balance[0], 2).fill(0);
    for (const [strategy, paths] of earned.entries()) {
      loadBlock(this.returns[0], paths, block);
      lanesOf(own[0], 2).fill(capital, 0, LANES).fill(1, LANES);
      this.accumulate();
      for (const [i, row] of balance.entries()) addScaled(row, this.weights[strategy], own[i], row);
    }
  }

  private throughHorizon(): void {
    const { returns, claims, scratch } = this;
    const [wealth, growth] = this.own;
    const interest = this.projection.rules.borrow === undefined ? returns : this.interest;
    for (const period of claims.keys()) {
      fuse(() => {
        ifNegative(scratch, wealth, interest[period], returns[period]);
        multiply(growth, growth, scratch);
        multiply(wealth, wealth, scratch);
        subtract(wealth, wealth, claims[period]);
      });
    }
  }
}
