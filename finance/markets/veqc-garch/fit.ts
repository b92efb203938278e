import { InputError } from '../../../errors.js';
import { clamp } from '../../../numerics/interval.js';
import { meanProducts, sumOfProducts } from '../../../numerics/matrix.js';
import { type Likelihood, maximizeLikelihood, robustErrors } from '../../../numerics/minimize/likelihood.js';
import { buildCoefficients, type Coefficients, FIELD, persistence, type Term } from './coefficients.js';
import { type Coordinates, coordinatesOf } from './coordinates.js';
import { logLikelihood } from './likelihood.js';
import type { Restrictions } from './restrictions.js';
import { residualsOf, type Sample } from './sample.js';

export interface Fit {
  restrictions: Restrictions[];
  coefficients: Coefficients;
  /** Zero for a coefficient that is held, or on a bound. */
  stdErrors: Coefficients;
  logLikelihood: number;
}

/** Typical of monthly series. Starting from a short memory tends to end on a lower peak. */
const USUAL: Partial<Record<Term, number>> = { arch: 0.3, garch: 0.9 };

/** The maximum of the likelihood, sought from `previous`, a fit with fewer restrictions, if there is one. */
export function fit(sample: Sample, restrictions: Restrictions[], previous?: Coefficients): Fit {
  const coordinates = coordinatesOf(sample, restrictions);
  const likelihood = likelihoodIn(coordinates, sample);
  const start = previous ? resumed(sample, restrictions, previous) : guess(sample, restrictions);
  const { point, value, converged } = maximizeLikelihood(likelihood, coordinates.locate(start));
  if (!converged) {
    throw new InputError(
      'The fit of the market model did not converge. Leave outliers out with market.exclude, hold coefficients ' +
        'with market.fixed, or lengthen the history with history.from.',
    );
  }

  const { coefficients, chain } = coordinates.at(point);
  const errorAlong = robustErrors(likelihood, point);
  const stdErrors = eachCoefficient(restrictions.length, (gradient) => errorAlong(chain(gradient)));
  return { restrictions, coefficients, stdErrors, logLikelihood: value };
}

/** Measures each coefficient, given its own gradient: 1 in its place, or a half in each of omega's mirrored places. */
function eachCoefficient(size: number, measure: (gradient: Coefficients) => number): Coefficients {
  const zero = () => 0;
  return buildCoefficients(
    size,
    (factor, term) => measure(buildCoefficients(size, (i, other) => Number(i === factor && other === term), zero)),
    (row, column) => {
      const half = (i: number, j: number) => (i === row && j === column ? 0.5 : 0);
      return measure(buildCoefficients(size, zero, (i, j) => half(i, j) + half(j, i)));
    },
  );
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

/** Each series' autocorrelation, the usual arch and garch, and the omega that keeps the residuals' variances. */
function guess(sample: Sample, restrictions: Restrictions[]): Coefficients {
  const wanted = (i: number, term: Term) => {
    const previous = sample.previousChange[i];
    return term === 'ar'
      ? sumOfProducts(sample.change[i], previous) / sumOfProducts(previous, previous)
      : (USUAL[term] ?? 0);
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
