import type { Chunk, Paths } from '../../finance/chunks.js';
import { type BasisSettings, basisOf } from '../../finance/liabilities/basis.js';
import { claimsAlong } from '../../finance/liabilities/claims.js';
import type { Schedule } from '../../finance/liabilities/schedule.js';
import type { MarketModel } from '../../finance/markets/index.js';

export default function claims(
  { chunk, periods, liabilities }: { chunk: Chunk; periods: number; liabilities: BasisSettings },
  { factors, schedule, model }: { factors: Record<string, Paths>; schedule: Schedule; model: MarketModel },
) {
  return claimsAlong(factors, { chunk, periods }, schedule, basisOf(liabilities, model));
}
