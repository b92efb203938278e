import { expectedYearlyReturn } from '../../finance/trees/optimism.js';
import type { Tree } from '../../finance/trees/tree.js';
import { OPTIMAL } from '../../schemas/grid.js';
import type { RowOf } from '../../schemas/tables.js';

/** How much better the policy's portfolios do on the tree's children than on fresh draws at the same nodes. */
export default function optimism(
  _: object,
  { tree, policy, expected }: { tree: Tree; policy: { holdings: Tree['returns'] }; expected: Tree['returns'] },
) {
  const [onTree, fresh] = [tree.returns, expected].map((returns) =>
    expectedYearlyReturn(tree, policy.holdings, returns),
  );
  const rows = Object.entries({ yearly_return: onTree, fresh_yearly_return: fresh, optimism: onTree - fresh }).map(
    ([measure, value]): RowOf<'risk'> => ({ sample: 'tree', strategy: OPTIMAL, measure, value, std_error: null }),
  );
  return { rows };
}
