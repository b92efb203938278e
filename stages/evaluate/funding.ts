import { fundingOf } from '../../finance/liabilities/claims.js';
import { type Fund, wealthOf } from '../../finance/strategies/portfolio.js';
import type { RowOf } from '../../schemas/tables.js';

/** The balance sheet at time 0. */
export default function funding(_: object, { fund, liability }: { fund: Fund; liability?: number }) {
  const rows: RowOf<'funding'>[] = [fundingOf(wealthOf(fund), liability ?? null)];
  return { rows, liability: liability ?? 0 };
}
