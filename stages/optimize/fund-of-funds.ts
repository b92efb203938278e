import { optimizeFundOfFunds } from '../../finance/optimizers/fund-of-funds.js';
import type { FundOfFundsSettings } from '../../schemas/optimize.js';
import type { Mix } from '../../schemas/strategies.js';
import type { RowOf } from '../../schemas/tables.js';
import { joinedOutcomes, type SampleOutcomes } from '../evaluate/sample.js';

export const deferred = ['outcomes'];

/** `funds` lists the strategies of `outcomes`. */
export default async function fundOfFunds(
  { optimize, scenarios }: { optimize: FundOfFundsSettings; scenarios: number },
  { outcomes, funds }: { outcomes: SampleOutcomes; funds: { name: string; allocation: Mix }[] },
) {
  const joined = await joinedOutcomes(outcomes, scenarios);
  const candidates = funds.map((fund, i) => ({ ...fund, outcomes: joined[i] }));
  const { weights, gap, cuts } = await optimizeFundOfFunds(candidates, optimize);
  const margin = gap > 0 ? ` by more than ${gap.toExponential(1)}` : '';
  const message = `No blend beats this one on the training sample${margin}, as ${cuts} cuts prove.`;
  const notes: RowOf<'notes'>[] = [{ kind: 'optimality', date: null, message }];
  return { weights, notes };
}
