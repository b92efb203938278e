import { joined } from '../../finance/chunks.js';
import { blend } from '../../finance/optimizers/blend.js';
import { riskStatistics } from '../../finance/risk/statistics.js';
import { type Fund, wealthOf } from '../../finance/strategies/portfolio.js';
import type { RiskSettings } from '../../schemas/optimize.js';
import type { Sample } from '../../schemas/scenarios.js';
import type { RowOf } from '../../schemas/tables.js';

/** Paths are stored to seven digits, and the rounding compounds: a loss below this share of the fund is no deficit. */
const NOISE = 1e-5;

/**
 * `outcomes` is [chunk][entry][strategy][scenario]. There is a name for each strategy, or with `weights` one name
 * for their blend.
 */
export default function risk(
  { sample, names, optimize }: { sample: Sample; names: string[]; optimize: RiskSettings },
  { outcomes, weights, fund }: { outcomes: Float64Array[][][]; weights?: number[]; fund: Fund },
) {
  const chunks = outcomes.map((entries) => (weights ? [blend(entries.flat(), weights)] : entries.flat()));
  const noise = NOISE * Math.abs(wealthOf(fund));
  const rows = names.flatMap((strategy, i) =>
    riskStatistics(joined(chunks, i), optimize, noise).map(
      ({ measure, value, stdError }): RowOf<'risk'> => ({ sample, strategy, measure, value, std_error: stdError }),
    ),
  );
  return { rows };
}
