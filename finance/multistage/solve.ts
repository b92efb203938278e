import { evaluate, type Linear, times } from '../../numerics/lp-model.js';
import { withSolver } from '../../numerics/lp-sparse.js';
import type { Ledger, Trade } from './ledger.js';
import { follow, type Policy, tradesAt } from './policy.js';

export interface Solution {
  policy: Policy;
  value: number;
  /** The objective's least value if the fund could burn money, which no policy beats. */
  bound: number;
  /** [row] */
  duals: Float64Array;
}

/** In the problem's unit, a cost that is only rounding error. */
const NO_COST = 1e-11;

/**
 * Minimises `objective`, and takes the highest mean among its optima. That leaves a purchase and a sale of one asset
 * only where paying their costs helps, as when a smaller fund meets a drawdown limit more easily. Each such trade is
 * then held to its net direction, until none is left. With `like`, all trades take that policy's directions.
 */
export function solve(ledger: Ledger, objective: Linear, like?: Policy): Promise<Solution | undefined> {
  const { problem } = ledger;
  const costly = ledger.trades.flat().filter(({ asset }) => problem.costs[asset] > 0);
  // A node's share of either objective falls with its probability.
  const scaled = times(problem.firstLeaf, objective);
  const lowMean = times(-problem.firstLeaf, ledger.meanAtHorizon('wealth'));
  return withSolver(ledger.model, (solver) => {
    const free = new Set(costly);
    const direct = (trade: Trade, net: number) => {
      solver.forbid(net > 0 ? trade.sold : trade.bought);
      free.delete(trade);
    };
    let bound: number | undefined;
    for (;;) {
      const optimum = solver.minimise(scaled, lowMean);
      if (optimum === 'infeasible') return undefined;
      const { values, duals } = optimum;
      const value = evaluate(objective, values);
      bound ??= value;
      const burning = [...free].filter(
        ({ asset, bought, sold }) =>
          problem.costs[asset] * Math.min(values[bought.index], values[sold.index]) > NO_COST,
      );
      if (burning.length === 0) return { policy: policyOf(ledger, values), value, bound, duals };
      if (like) for (const trade of costly) direct(trade, tradesAt(problem, like, trade.node)[trade.asset]);
      else for (const trade of burning) direct(trade, values[trade.bought.index] - values[trade.sold.index]);
    }
  });
}

function policyOf({ problem, holdings }: Ledger, values: Float64Array): Policy {
  // Adding 0 turns -0 into 0.
  return follow(problem, (node) => holdings[node].map(({ index }) => problem.unit * values[index] + 0));
}
