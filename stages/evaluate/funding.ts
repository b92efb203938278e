import { fundingOf } from '../../finance/liabilities/claims.js';
import { type Fund, wealthOf } from '../../finance/strategies/portfolio.js';
import type { RowOf } from '../../schemas/tables.js';
import { note } from '../notes.js';

/** A funding ratio this many times too high or too low is more likely a mistake of units. */
const IMPLAUSIBLE = 100;

const MIXED_UNITS =
  `The fund and its liabilities differ in size more than ${IMPLAUSIBLE}-fold. Are they in the same unit? ` +
  'Check fund.capital and liabilities.scale.';

/** The balance sheet at time 0. */
export default function funding(_: object, { fund, liability }: { fund: Fund; liability?: number }) {
  const rows: RowOf<'funding'>[] = [fundingOf(wealthOf(fund), liability ?? null)];
  const ratio = rows[0].funding_ratio ?? 1;
  const doubtful = ratio > IMPLAUSIBLE || (ratio > 0 && ratio < 1 / IMPLAUSIBLE);
  return { rows, liability: liability ?? 0, notes: doubtful ? [note('warning', MIXED_UNITS)] : [] };
}
