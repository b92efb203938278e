import type { Interval } from '../../numerics/interval.js';

/** Outcomes of up to this many times the scale stay within what the solver can tell apart. */
const REACH = 1e12;

export interface Tamed {
  outcomes: Float64Array[];
  ranges: Interval[];
  scale: number;
}

/**
 * Brings a problem with runaway scenarios within the solver's reach, and leaves any other as it is. A fund whose own
 * risk is out of reach gets no weight, since the least trace of it would outweigh everything else. A gain out of reach
 * is cut short, so that no trace of a fund can be bought for it. With `keepAll`, the scale widens and no fund is barred.
 */
export function tame(problem: Tamed, risks: readonly number[], keepAll = false): Tamed {
  const barrable = (j: number) => !keepAll && problem.ranges[j].lower === 0;
  const unavoidable = Math.max(Math.min(...risks), ...risks.filter((_, j) => !barrable(j)));
  const scale = Math.max(problem.scale, unavoidable / Math.sqrt(REACH));
  const limit = REACH * scale;
  const barred = (j: number) => risks[j] > limit;
  return {
    scale,
    ranges: problem.ranges.map((range, j) => (barred(j) ? { lower: 0, upper: 0 } : range)),
    outcomes: problem.outcomes.map((fund, j) => {
      if (barred(j)) return new Float64Array(fund.length);
      return exceeds(fund, limit) ? fund.map((outcome) => Math.min(outcome, limit)) : fund;
    }),
  };
}

function exceeds(outcomes: Float64Array, limit: number): boolean {
  for (let i = 0; i < outcomes.length; i++) if (outcomes[i] > limit) return true;
  return false;
}
