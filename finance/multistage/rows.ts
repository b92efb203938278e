import { fixed, type Linear, minus, plus, times, total } from '../../numerics/lp-model.js';
import { sum } from '../../schemas/records.js';
import { type Ledger, labels } from './ledger.js';
import { limitsTurnoverAt } from './problem.js';

/** holding = carried + bought - sold */
export function inventoryRows(ledger: Ledger): void {
  for (const { node, asset, bought, sold } of ledger.trades.flat()) {
    const traded = plus(ledger.carried(node, asset), minus(bought, sold));
    ledger.model.equal(ledger.name('inventory', node, asset), ledger.holdings[node][asset], traded);
  }
}

/** holdings + costs = wealth before the claim - claim. Gives each decision's row. */
export function budgetRows(ledger: Ledger): number[] {
  const { costs, tree } = ledger.problem;
  return ledger.trades.map((trades, node) => {
    const paid = total(trades.map(({ asset, bought, sold }) => times(costs[asset], plus(bought, sold))));
    const available = minus(ledger.wealthBeforeClaim(node), ledger.money(tree.claim[node]));
    return ledger.model.equal(ledger.name('budget', node), plus(ledger.wealth(node), paid), available);
  });
}

const ROUNDING = 1e-12;

/** lower wealth <= holdings <= upper wealth, and wealth >= 0, but for the rows that others imply. */
export function boundRows(ledger: Ledger): void {
  const { model, problem } = ledger;
  const floors = problem.assets.map((_, asset) => problem.bands[asset].lower);
  const names = labels(problem.bands.map(({ name }) => name));
  for (const [i, { setting, assets, lower, upper }] of problem.bands.entries()) {
    const least = sum(assets.map((asset) => floors[asset]));
    const needsFloor = setting === 'bounds' ? lower !== 0 : lower > least;
    const needsCap = upper < 1 - (sum(floors) - least) - ROUNDING;
    for (const [node, holdings] of ledger.holdings.entries()) {
      const [held, wealth] = [total(assets.map((asset) => holdings[asset])), ledger.wealth(node)];
      if (needsFloor) model.atLeast(ledger.name(`floor.${names[i]}`, node), held, times(lower, wealth));
      if (needsCap) model.atMost(ledger.name(`cap.${names[i]}`, node), held, times(upper, wealth));
    }
  }
  // Floors that sum to less than 1 already keep wealth from falling below 0.
  if (sum(floors) < 0.99) return;
  for (const node of ledger.holdings.keys())
    model.atLeast(ledger.name('solvency', node), ledger.wealth(node), fixed(0));
}

/** bought + sold <= share carried, each summed over the assets that count. */
export function turnoverRows(ledger: Ledger, share: number): void {
  const { problem } = ledger;
  for (const [node, trades] of ledger.trades.entries()) {
    if (!limitsTurnoverAt(problem, node)) continue;
    const counted = trades.filter(({ asset }) => problem.counted.includes(asset));
    const traded = total(counted.map(({ bought, sold }) => plus(bought, sold)));
    const carried = total(counted.map(({ asset }) => ledger.carried(node, asset)));
    ledger.model.atMost(ledger.name('turnover', node), traded, times(share, carried));
  }
}

/** the parent's shareholder value - the node's, discounted <= limit */
export function drawdownRows(ledger: Ledger, limit: Linear): void {
  const { parent, discount } = ledger.problem.tree;
  for (let node = 1; node < parent.length; node++) {
    const loss = minus(ledger.shareholderValue(parent[node]), times(discount[node], ledger.shareholderValue(node)));
    ledger.model.atMost(ledger.name('drawdown', node), loss, limit);
  }
}

/** mean final shareholder value >= target */
export function meanRow(ledger: Ledger, target: number): void {
  ledger.model.atLeast('mean', ledger.meanAtHorizon('shareholderValue'), ledger.money(target));
}
