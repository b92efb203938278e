import type { Dcc } from '../../../numerics/dynamic-correlations.js';
import { invertInPlace } from '../../../numerics/matrix.js';
import { MODEL, row } from '../parameters.js';
import { correlationsOf, type Named } from '../regressions.js';
import { type Fit, search, unknownWithin } from '../search.js';
import { updateQ } from './filter.js';
import { memoryShare } from './fit-garch.js';

/** Alpha, and the share of the persistence then left that beta takes. */
const STARTS = [
  [0.02, 0.95],
  [0.1, 0.5],
];

const MOST_ALPHA = 0.5;

/** What the correlations R add to each step's log density: -(ln |R| + e' R^-1 e - e' e) / 2. Q starts at its target. */
export function dccLogDensities(dcc: Dcc, shocks: Float64Array[]): Float64Array {
  const size = shocks.length;
  const q = Float64Array.from(dcc.target.flat());
  const [inverse, scaled] = [new Float64Array(size * size), new Float64Array(size)];
  const densities = new Float64Array(shocks[0].length);
  for (let t = 0; t < densities.length; t++) {
    inverse.set(q);
    let loss = invertInPlace(inverse, size);
    let diagonal = 1;
    for (let i = 0; i < size; i++) {
      diagonal *= q[i * size + i];
      scaled[i] = shocks[i][t] * Math.sqrt(q[i * size + i]);
      loss -= shocks[i][t] * shocks[i][t];
    }
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) loss += scaled[i] * inverse[i * size + j] * scaled[j];
    densities[t] = (Math.log(diagonal) - loss) / 2;
    updateQ(q, dcc, shocks, t);
  }
  return densities;
}

/** The second step of Engle (2002): the target is the standardised shocks' correlation, and the weights are fitted. */
export function fitDcc(shocks: Named, maxPersistence: number): Fit<Dcc> {
  const [target, series] = [correlationsOf(shocks), Object.values(shocks)];
  return search<Dcc>({
    subject: 'the dynamic correlations',
    unknowns: [unknownWithin('dcc.alpha', 0, MOST_ALPHA), memoryShare('the correlations', maxPersistence)],
    starts: STARTS,
    build: ([alpha, share]) => ({ alpha, beta: share * (maxPersistence - alpha), target }),
    logDensities: (dcc) => dccLogDensities(dcc, series),
    rows: ({ alpha, beta }) => [row(MODEL, 'dcc.alpha', alpha), row(MODEL, 'dcc.beta', beta)],
  });
}
