import { add, compound, fill, ifNegative, multiply, quotient, type Row } from '../../numerics/kernels.js';
import { blocksIn, LANES, newPaths, type Paths } from '../../numerics/paths.js';
import { lanesOf, loadBlock, newRow, newRows, storeBlock, withRows } from '../../numerics/rows.js';
import { wealthOf } from './portfolio.js';
import { followBlends, type Projection, type Scenarios } from './project.js';
import { scenariosIn } from './projector.js';

/** Newton's method doubles its digits with each step, so one this small, relative to the capital, is the last. */
const LAST_STEP = 1e-4;
const MOST_STEPS = 30;

/**
 * The starting wealth at which a blend's mean surplus is zero, on the first `limit` scenarios (Martellini). The fund
 * earns in each period what it earned from its actual wealth, unless it is in deficit. Undefined where there is no such
 * wealth, as holdings that are long and short can cause.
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

/** A fund's gross returns, earned again on another capital. */
class Replay {
  /** By chunk. */
  private readonly earned: Paths[];
  private readonly count: number;
  private readonly returns: Row[];
  private readonly interest: Row[];
  private readonly claims: Row[];
  private readonly liabilities: Row[];
  /** Wealth, and then what a unit of capital has grown to. */
  private readonly balance = newRows(2);
  private readonly scratch = newRow();

  constructor(
    private readonly projection: Projection,
    weights: readonly number[],
    private readonly chunks: Scenarios[],
    limit: number,
  ) {
    const { periods } = projection.horizon;
    [this.returns, this.interest, this.claims] = [newRows(periods), newRows(periods), newRows(periods)];
    this.liabilities = newRows(periods + 1);
    let first = 0;
    this.earned = chunks.map((scenarios) => {
      // Full precision, so that a fund that matches its claims still does.
      const earned = newPaths(scenariosIn(scenarios), periods, 64);
      const chunk = { sample: projection.chunk?.sample ?? 'train', first };
      followBlends({ ...projection, chunk }, [weights], scenarios, (_, block, wealth, { claims }) => {
        this.derive(wealth, claims);
        storeBlock(earned, block, this.returns[0]);
      });
      first += earned.scenarios;
      return earned;
    });
    this.count = Math.min(first, limit);
  }

  private derive(wealth: Row[], claims: Row[]): void {
    for (let period = 0; period < claims.length; period++) {
      add(this.scratch, wealth[period + 1], claims[period]);
      quotient(this.returns[period], this.scratch, wealth[period]);
    }
  }

  /** The mean surplus from this capital over its slope, summed in scenario order. */
  newtonStep(capital: number): { step: number; stdError: number } {
    const { count } = this;
    let [seen, total, squares, slope] = [0, 0, 0, 0];
    for (const [chunk, earned] of this.earned.entries()) {
      for (let block = 0; block < blocksIn(earned.scenarios) && seen < count; block++) {
        this.run(capital, this.chunks[chunk], earned, block);
        const [balance, owed] = [lanesOf(this.balance[0], 2), lanesOf(this.liabilities[earned.times])];
        const lanes = Math.min(LANES, earned.scenarios - block * LANES, count - seen);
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

  private run(capital: number, { returns, claim, liability }: Scenarios, earned: Paths, block: number): void {
    const { borrow } = this.projection.rules;
    const [wealth, growth] = this.balance;
    loadBlock(this.returns[0], earned, block);
    loadBlock(this.interest[0], borrow === undefined ? earned : returns[borrow], block);
    if (claim) loadBlock(this.claims[0], claim, block);
    if (liability) loadBlock(this.liabilities[0], liability, block);
    fill(wealth, capital);
    fill(growth, 1);
    for (let period = 0; period < earned.times; period++) {
      ifNegative(this.scratch, wealth, this.interest[period], this.returns[period]);
      multiply(growth, growth, this.scratch);
      compound(wealth, wealth, this.scratch, false, this.scratch, this.claims[period]);
    }
  }
}
