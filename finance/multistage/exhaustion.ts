import { times, total } from '../../numerics/lp-model.js';
import { sum } from '../../schemas/records.js';
import { figure, roundedUp } from '../wording.js';
import { Ledger } from './ledger.js';
import { NEGLIGIBLE } from './policy.js';
import { nameOf, type TreeProblem } from './problem.js';
import { constrain } from './programme.js';
import { solve } from './solve.js';

const ROUNDING = 1e-9;

/** Where the fund runs out under its bounds alone, and what would prevent it. Undefined if it need not run out. */
export async function exhaustion(problem: TreeProblem): Promise<string | undefined> {
  const { tree, firstLeaf, capital, unit } = problem;
  const withCapital = await rescue(problem, [0]);
  if (withCapital && withCapital.amount <= ROUNDING * unit) return undefined;
  const found = withCapital ?? (await rescue(problem, [...tree.parent.subarray(0, firstLeaf).keys()]));
  if (!found) return undefined;
  const place = `node ${nameOf(problem, found.node)} (time ${figure(tree.time[found.node])})`;
  const cause = `no policy within the bounds keeps the fund solvent: it is exhausted at ${place}.`;
  if (!withCapital) return `${cause} No capital is enough, so loosen the bounds that force it to borrow.`;
  const needed = roundedUp(capital + found.amount, unit);
  return `${cause} Raise the capital from ${figure(capital)} to ${needed}, or lower the claims.`;
}

/** The least cash, paid in at `nodes`, that keeps the fund solvent, and the node that most needs it. */
async function rescue(problem: TreeProblem, nodes: readonly number[]) {
  const ledger = new Ledger({ ...problem, limits: {} });
  const injections = nodes.map((node) => {
    const column = ledger.model.column(ledger.name('injection', node));
    ledger.injections.set(node, column);
    return times(problem.probability[node], column);
  });
  const budgets = constrain(ledger);
  const solution = await solve(ledger, total(injections));
  if (!solution) return undefined;
  const { policy, duals, value } = solution;
  const holdings = Object.values(policy.holdings);
  const need = budgets.map((row, node) =>
    sum(holdings.map((held) => held[node])) <= NEGLIGIBLE * problem.unit ? Math.abs(duals[row]) : -1,
  );
  return {
    amount: value * problem.unit,
    node: need.reduce((most, each, node) => (each > need[most] ? node : most), 0),
  };
}
