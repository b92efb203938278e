import { evaluate, type Linear, times } from '../../numerics/lp-model.js';
import { type Method, type Optimum, withSolver } from '../../numerics/lp-sparse.js';
import type { Ledger, Trade } from './ledger.js';
import { follow, NEGLIGIBLE, type Policy, tradesAt } from './policy.js';
import type { TreeProblem } from './problem.js';

interface Solution {
  policy: Policy;
  value: number;
  /** The objective's least value if the fund could burn money, which no policy beats. */
  bound: number;
  /** [row] */
  duals: Float64Array;
}

/** In the problem's unit, an amount that is only rounding error. */
const ROUNDING = 1e-11;

/**
 * Minimises `objective`, and takes the highest mean among its optima. That leaves a purchase and a sale of one asset
 * only where paying their costs helps, as when a smaller fund meets a drawdown limit more easily. Each such trade is
 * then held to its net direction, until none is left. With `like`, all trades start from that policy's directions.
 */
export function solve(ledger: Ledger, objective: Linear, like?: Policy): Promise<Solution | undefined> {
  const { problem } = ledger;
  const costly = ledger.trades.flat().filter(({ asset }) => problem.costs[asset] > 0);
  // A node's share of either objective falls with its probability.
  const scaled = times(problem.firstLeaf, objective);
  const lowMean = times(-problem.firstLeaf, ledger.meanAtHorizon('wealth'));
  return withSolver(ledger.model, methodFor(problem), (solver) => {
    const buys = new Map<Trade, boolean>();
    let best: Optimum | undefined;
    let bound: number | undefined;
    for (;;) {
      solver.forbid([...buys].map(([trade, buying]) => (buying ? trade.sold : trade.bought)));
      const optimum = solver.minimise(scaled, lowMean);
      if (optimum === 'infeasible') break;
      const { values } = optimum;
      const value = evaluate(objective, values);
      bound ??= value;
      const net = ({ bought, sold }: Trade) => values[bought.index] - values[sold.index];
      const burning = costly.filter((trade) => !buys.has(trade) && burnt(problem, trade, values) > ROUNDING);
      if (burning.length > 0) {
        if (like) for (const trade of costly) buys.set(trade, tradesAt(problem, like, trade.node)[trade.asset] > 0);
        else for (const trade of burning) buys.set(trade, net(trade) > 0);
        continue;
      }
      if (best && value > evaluate(objective, best.values) - NEGLIGIBLE) break;
      best = optimum;
      // A trade that has fallen to nothing may do better in the other direction, and cannot do worse.
      const idle = [...buys].filter(([trade]) => Math.abs(net(trade)) <= ROUNDING);
      if (idle.length === 0) break;
      for (const [trade, buying] of idle) buys.set(trade, !buying);
    }
    if (!best || bound === undefined) return undefined;
    return { policy: policyOf(ledger, best.values), value: evaluate(objective, best.values), bound, duals: best.duals };
  });
}

/** The VaR and the mean each tie every leaf to every other, which makes simplex pivots dear. */
const methodFor = ({ settings, limits }: TreeProblem): Method =>
  settings.objective === 'cvar' || limits.mean !== undefined ? 'ipm' : 'simplex';

const burnt = ({ costs }: TreeProblem, { asset, bought, sold }: Trade, values: Float64Array): number =>
  costs[asset] * Math.min(values[bought.index], values[sold.index]);

function policyOf({ problem, holdings }: Ledger, values: Float64Array): Policy {
  // Adding 0 turns -0 into 0.
  return follow(problem, (node) => holdings[node].map(({ index }) => problem.unit * values[index] + 0));
}
