import { invertInPlace, meanProducts, sumOfProducts } from '../../../numerics/matrix.js';
import { buildCoefficients, type Coefficients, TERMS } from './coefficients.js';
import { residualsOf, type Sample } from './sample.js';

const [AR, LEVEL, SPREAD, ARCH, GARCH] = TERMS.keys();
const OWN = TERMS.length;

/**
 * The Gaussian log-likelihood, the sum over t of -(n ln 2 pi + ln det H + u' H^-1 u) / 2, and its gradient, in which
 * omega's two triangles count as separate entries. `onScore` receives each observation's share of the gradient.
 */
export function logLikelihood(
  sample: Sample,
  coefficients: Coefficients,
  onScore?: (score: Coefficients) => void,
): { value: number; gradient: Coefficients } {
  const n = coefficients.arch.length;
  const filter = startFilter(sample, coefficients);
  let deviance = sample.observations * n * Math.log(2 * Math.PI);
  for (let t = 0; t < sample.observations; t++) {
    deviance += observe(filter, t);
    advance(filter, sample, t);
    onScore?.(unpack(filter.score, n));
  }
  return { value: -deviance / 2, gradient: unpack(filter.gradient, n) };
}

type Filter = ReturnType<typeof startFilter>;

/** Matrices are flat, row by row, and nothing is allocated from here on: a fit spends most of its time in the filter. */
function startFilter(sample: Sample, coefficients: Coefficients) {
  const n = coefficients.arch.length;
  const residuals = residualsOf(sample, coefficients);
  return {
    residuals,
    arch: Float64Array.from(coefficients.arch),
    garch: Float64Array.from(coefficients.garch),
    omega: Float64Array.from(coefficients.omega.flat()),
    /** H, and its derivatives in the factors' own coefficients and in omega. */
    covariance: Float64Array.from(meanProducts(residuals).flat()),
    byOwn: startingDerivatives(sample, residuals),
    byOmega: new Float64Array(n * n),
    /** H^-1, u and z = H^-1 u at the current observation. */
    precision: new Float64Array(n * n),
    u: new Float64Array(n),
    z: new Float64Array(n),
    /** Each factor's own terms, and then omega. */
    score: new Float64Array(n * OWN + n * n),
    gradient: new Float64Array(n * OWN + n * n),
  };
}

/** Sets H^-1, u and z for observation t, and returns its ln det H + u' z. */
function observe({ residuals, covariance, precision, u, z }: Filter, t: number): number {
  const n = u.length;
  precision.set(covariance);
  let deviance = invertInPlace(precision, n);
  for (let i = 0; i < n; i++) u[i] = residuals[i][t];
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) sum += precision[i * n + j] * u[j];
    z[i] = sum;
    deviance += u[i] * sum;
  }
  return deviance;
}

/**
 * Scores observation t, whose differential is -z' du + sum over i, j of (z z' - H^-1)_ij dH_ij / 2, and moves H on.
 * The model is diagonal, so H_ij depends only on omega_ij and on the coefficients of factors i and j, and those few
 * derivatives follow recursions of their own beside it.
 */
function advance(filter: Filter, sample: Sample, t: number): void {
  const { arch, garch, omega, covariance, byOwn, byOmega, precision, u, z, score, gradient } = filter;
  const n = u.length;
  const level = sample.level[t];
  const spread = sample.spread[t];
  for (let i = 0; i < n; i++) {
    const previous = sample.previousChange[i][t];
    let arScore = z[i] * previous;
    let levelScore = z[i] * level;
    let spreadScore = z[i] * spread;
    let archScore = 0;
    let garchScore = 0;
    for (let j = 0; j < n; j++) {
      const ij = i * n + j;
      const at = ij * OWN;
      // Factor i's coefficients move row i and column i of H alike, which cancels the half.
      const weight = z[i] * z[j] - precision[ij];
      arScore += weight * byOwn[at + AR];
      levelScore += weight * byOwn[at + LEVEL];
      spreadScore += weight * byOwn[at + SPREAD];
      archScore += weight * byOwn[at + ARCH];
      garchScore += weight * byOwn[at + GARCH];
      score[n * OWN + ij] = 0.5 * weight * byOmega[ij];

      const decay = garch[i] * garch[j];
      const shock = arch[j] * u[j];
      const byResidual = arch[i] * shock;
      byOwn[at + AR] = decay * byOwn[at + AR] - byResidual * previous;
      byOwn[at + LEVEL] = decay * byOwn[at + LEVEL] - byResidual * level;
      byOwn[at + SPREAD] = decay * byOwn[at + SPREAD] - byResidual * spread;
      byOwn[at + ARCH] = decay * byOwn[at + ARCH] + u[i] * shock;
      byOwn[at + GARCH] = decay * byOwn[at + GARCH] + garch[j] * covariance[ij];
      byOmega[ij] = decay * byOmega[ij] + 1;
      covariance[ij] = decay * covariance[ij] + arch[i] * u[i] * shock + omega[ij];
    }
    score[i * OWN + AR] = arScore;
    score[i * OWN + LEVEL] = levelScore;
    score[i * OWN + SPREAD] = spreadScore;
    score[i * OWN + ARCH] = archScore;
    score[i * OWN + GARCH] = garchScore;
  }
  for (let k = 0; k < score.length; k++) gradient[k] += score[k];
}

/**
 * The derivative of H_ij in factor i's coefficients, holding factor j's: [i][j][term]. It does not start at zero,
 * because the first H is the covariance of the residuals, which move with the mean equation.
 */
function startingDerivatives({ observations, previousChange, level, spread }: Sample, residuals: Float64Array[]) {
  const n = residuals.length;
  const derivatives = new Float64Array(n * n * OWN);
  for (const [j, residual] of residuals.entries()) {
    const slope = (regressor: Float64Array) => -sumOfProducts(regressor, residual) / observations;
    const shared = [slope(level), slope(spread)];
    for (let i = 0; i < n; i++) derivatives.set([slope(previousChange[i]), ...shared], (i * n + j) * OWN);
  }
  return derivatives;
}

const unpack = (flat: Float64Array, n: number): Coefficients =>
  buildCoefficients(
    n,
    (i, term) => flat[i * OWN + TERMS.indexOf(term)],
    (i, j) => flat[n * OWN + i * n + j],
  );
