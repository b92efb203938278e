import type { Study } from '../../schemas/study.js';
import { DEFAULT_CONFIDENCE } from '../../schemas/values.js';

/** How a study's strategies are judged, whether or not it optimises. */
export function goalOf({ optimize }: Study): { objective: string; confidence: number; leastMean?: number } {
  if (!optimize) return { objective: 'cvar', confidence: DEFAULT_CONFIDENCE };
  const { confidence } = optimize;
  if (optimize.method === 'surplus-frontier') return { objective: 'sd', confidence, leastMean: optimize.mean_at_least };
  return { objective: optimize.method === 'multistage' ? optimize.objective : optimize.risk, confidence };
}
