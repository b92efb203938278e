import { InputError } from '../../../errors.js';
import { dot } from '../../../numerics/matrix.js';
import { clamp } from '../../../numerics/minimize/bfgs.js';
import { type Likelihood, maximizeLikelihood, robustErrors } from '../../../numerics/minimize/likelihood.js';
import { buildCoefficients, type Coefficients, FIELD, persistence, type Term } from './coefficients.js';
import { type Coordinates, coordinatesOf } from './coordinates.js';
import { logLikelihood } from './likelihood.js';
import type { Restrictions } from './restrictions.js';
import { meanProducts, residualsOf, type Sample } from './sample.js';

export interface Fit {
  restrictions: Restrictions[];
  coefficients: Coefficients;
  /** Zero for a coefficient that is held, or on a bound. */
  stdErrors: Coefficients;
  logLikelihood: number;
}

/** arch and garch to start from. The likelihood can have a peak for a long memory and another for a short one. */
export const MEMORIES = [{ arch: 0.3, garch: 0.9 }];

/** The highest maximum that is reached from the usual starts, or else from `previous`, a fit with fewer restrictions. */
export function fit(sample: Sample, restrictions: Restrictions[], previous?: Coefficients): Fit {
  const coordinates = coordinatesOf(sample, restrictions);
  const likelihood = likelihoodIn(coordinates, sample);
  const starts = previous
    ? [resumed(sample, restrictions, previous)]
    : MEMORIES.map((memory) => guess(sample, restrictions, memory));
  const [best] = starts
    .map((start) => maximizeLikelihood(likelihood, coordinates.locate(start)))
    .filter(({ converged }) => converged)
    .sort((a, b) => b.value - a.value);
  if (!best) {
    throw new InputError(
      'The fit of the market model did not converge. Leave outliers out with market.exclude, hold coefficients ' +
        'with market.fixed, or lengthen the history with history.from.',
    );
  }

  const { coefficients, chain } = coordinates.at(best.point);
  const size = restrictions.length;
  const errorAlong = robustErrors(likelihood, best.point);
  const stdErrors = buildCoefficients(
    size,
    (factor, term) =>
      errorAlong(
        chain(
          buildCoefficients(
            size,
            (i, other) => Number(i === factor && other === term),
            () => 0,
          ),
        ),
      ),
    (row, column) =>
      errorAlong(
        chain(
          buildCoefficients(
            size,
            () => 0,
            (i, j) => (Number(i === row && j === column) + Number(j === row && i === column)) / 2,
          ),
        ),
      ),
  );
  return { restrictions, coefficients, stdErrors, logLikelihood: best.value };
}

export function likelihoodIn({ bounds, at }: Coordinates, sample: Sample): Likelihood {
  return {
    bounds,
    evaluate(point) {
      const { coefficients, chain } = at(point);
      const { value, gradient } = logLikelihood(sample, coefficients);
      return { value, gradient: chain(gradient) };
    },
    scores(point) {
      const { coefficients, chain } = at(point);
      const scores: Coefficients[] = [];
      logLikelihood(sample, coefficients, (score) => scores.push(score));
      return scores.map(chain);
    },
  };
}

/** Each series' autocorrelation, the given memory, and the omega at which the residuals' variances are the long-run ones. */
function guess(sample: Sample, restrictions: Restrictions[], memory: Partial<Record<Term, number>>): Coefficients {
  const wanted = (i: number, term: Term) => {
    const previous = sample.previousChange[i];
    return term === 'ar' ? dot(sample.change[i], previous) / dot(previous, previous) : (memory[term] ?? 0);
  };
  const start = buildCoefficients(
    restrictions.length,
    (i, term) => clamp(wanted(i, term), restrictions[i][term]),
    () => 0,
  );
  const renewal = restrictions.map((_, i) => Math.sqrt(1 - persistence(start, i)));
  const covariance = meanProducts(residualsOf(sample, start));
  return { ...start, omega: covariance.map((row, i) => row.map((entry, j) => entry * renewal[i] * renewal[j])) };
}

/** `previous` within the new restrictions, with omega making up for the variance that a dropped arch or garch gave. */
function resumed(sample: Sample, restrictions: Restrictions[], previous: Coefficients): Coefficients {
  const start = buildCoefficients(
    restrictions.length,
    (i, term) => clamp(previous[FIELD[term]][i], restrictions[i][term]),
    (i, j) => previous.omega[i][j],
  );
  const covariance = meanProducts(residualsOf(sample, start));
  for (const [i, row] of start.omega.entries()) {
    // A singular omega is a stationary point in its Cholesky factor, which the search could not leave: step off it.
    row[i] = 1.01 * row[i] + (persistence(previous, i) - persistence(start, i)) * covariance[i][i];
  }
  return start;
}
