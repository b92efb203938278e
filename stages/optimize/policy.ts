import { OPTIMAL } from '../../schemas/grid.js';
import { mapValues, sum } from '../../schemas/records.js';
import type { Mix } from '../../schemas/strategies.js';
import type { RowOf } from '../../schemas/tables.js';

/** What weights on the funds come to in the assets, at time 0. */
export default function policy(
  _: object,
  { weights, funds }: { weights: number[]; funds: { name: string; allocation: Mix }[] },
) {
  const allocation = mapValues(funds[0].allocation, (_, asset) =>
    sum(funds.map((fund, i) => weights[i] * fund.allocation[asset])),
  );
  return {
    allocation,
    weightRows: funds.map(({ name }, i): RowOf<'weights'> => ({ strategy: name, weight: weights[i] })),
    allocationRows: Object.entries(allocation).map(
      ([asset, weight]): RowOf<'allocation'> => ({ strategy: OPTIMAL, asset, weight }),
    ),
  };
}
