import { loadingsOf } from '../../../numerics/loadings.js';
import { responsesTo } from '../../../numerics/long-run.js';
import type { RowOf } from '../../../schemas/tables.js';
import type { Var } from './table.js';

const RESPONSE_YEARS = 10;

/** The response to a shock of one standard deviation, made orthogonal to those of the variables before it. */
export function impulseResponses(system: Var, steps: number): RowOf<'impulse_responses'>[] {
  const { names, deviations, correlations } = system;
  const loadings = loadingsOf(correlations);
  return names.flatMap((shock, j) => {
    const innovation = deviations.map((deviation, i) => deviation * loadings[i][j]);
    const path = responsesTo(system, innovation, RESPONSE_YEARS * steps);
    return names.flatMap((factor, i) =>
      path.map((values, t) => ({ shock, factor, time: t / steps, value: values[i] })),
    );
  });
}
