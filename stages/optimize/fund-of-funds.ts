import { joined } from '../../finance/chunks.js';
import { optimizeFundOfFunds } from '../../finance/optimizers/fund-of-funds.js';
import type { FundOfFundsSettings } from '../../schemas/optimize.js';
import type { Mix } from '../../schemas/strategies.js';
import type { RowOf } from '../../schemas/tables.js';

/** `outcomes` is [chunk][entry][strategy][scenario], and `funds` lists the same strategies. */
export default async function fundOfFunds(
  { optimize }: { optimize: FundOfFundsSettings },
  { outcomes, funds }: { outcomes: Float64Array[][][]; funds: { name: string; allocation: Mix }[] },
) {
  const chunks = outcomes.map((entries) => entries.flat());
  const candidates = funds.map((fund, i) => ({ ...fund, outcomes: joined(chunks, i) }));
  const { weights, gap, cuts } = await optimizeFundOfFunds(candidates, optimize);
  const margin = gap > 0 ? ` by more than ${gap.toExponential(1)}` : '';
  const message = `No blend beats this one on the training sample${margin}, as ${cuts} cuts prove.`;
  const notes: RowOf<'notes'>[] = [{ kind: 'optimality', date: null, message }];
  return { weights, notes };
}
