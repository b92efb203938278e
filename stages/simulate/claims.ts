import type { Chunk, Paths } from '../../finance/chunks.js';
import { basisOf } from '../../finance/liabilities/basis.js';
import { claimsAlong } from '../../finance/liabilities/claims.js';
import type { Schedule } from '../../finance/liabilities/schedule.js';
import type { MarketModel } from '../../finance/markets/index.js';
import type { BasisSettings } from '../../schemas/valuation.js';

export default function claims(
  { liabilities, ...settings }: { chunk: Chunk; periods: number; matching: boolean; liabilities: BasisSettings },
  { factors, schedule, model }: { factors: Record<string, Paths>; schedule: Schedule; model?: MarketModel },
) {
  return claimsAlong(factors, settings, schedule, basisOf(liabilities, model));
}
