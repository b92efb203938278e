import {
  difference,
  dot,
  type Matrix,
  meanProducts,
  multiply,
  squareMatrix,
  type Vector,
} from '../../../numerics/matrix.js';
import { meanOf } from '../../../numerics/statistics.js';
import { crossSection } from '../../chunks.js';
import type { Scenarios } from '../../strategies/project.js';
import { spaced } from './efficient.js';
import { centreOf, cornerOf, type Limits } from './limits.js';
import { minimumOf, minimumWithRise, type Quadratic, tilted } from './quadratic.js';

/** Added to each variance, as a share of it, so that collinear assets have one best mix. */
const RIDGE = 1e-11;
/** Sharpe ratios this close are tied. */
const TIE = 1e-9;

/** The mean-variance problem of one period's net return, pooled over periods and scenarios. */
export class AssetOnly {
  readonly means: Vector;
  private readonly covariance: Matrix;
  private readonly halfVariance: Quadratic;

  constructor(
    chunks: readonly Scenarios[],
    assets: readonly string[],
    private readonly limits: Limits,
  ) {
    const paths = assets.map((name) => chunks.map(({ returns }) => returns[name]));
    const periods = Array.from({ length: paths[0][0].times }, (_, period) =>
      momentsOf(paths.map((asset) => crossSection(asset, period))),
    );
    const average = (value: (period: Moments) => number) => meanOf(Float64Array.from(periods, value));
    const gross = assets.map((_, i) => average(({ means }) => means[i]));
    this.means = gross.map((value) => value - 1);
    this.covariance = squareMatrix(assets.length, (i, j) =>
      average(({ means, covariance }) => covariance[i][j] + (means[i] - gross[i]) * (means[j] - gross[j])),
    ).map((row, i) => row.with(i, row[i] * (1 + RIDGE)));
    const origin = centreOf(limits);
    this.halfVariance = { origin, gradient: multiply(this.covariance, origin), hessian: this.covariance };
  }

  /** For evenly spaced means, from the least variance to the highest mean. */
  frontier(points: number): Vector[] {
    const { halfVariance, limits, means } = this;
    const riseTo = (weights: Vector) => dot(means, difference(weights, halfVariance.origin));
    return spaced(riseTo(minimumOf(halfVariance, limits)), riseTo(cornerOf(limits, means)), points).map(
      (rise) => minimumWithRise(halfVariance, limits, means, rise).weights,
    );
  }

  /**
   * Along the frontier the ratio rises while variance > multiplier * excess return. A riskless asset ties a whole
   * stretch, of which this is the top. If no mix beats `riskless`, it is the mix with the highest mean.
   */
  bestSharpe(riskless: number): Vector {
    const { halfVariance, limits, means, covariance } = this;
    const excessOf = (weights: Vector) => dot(means, weights) - riskless;
    const varianceOf = (weights: Vector) => dot(weights, multiply(covariance, weights));
    let best = minimumWithRise(halfVariance, limits, means, Infinity).weights;
    if (!(excessOf(best) > 0 && varianceOf(best) > 0)) return best;
    let [low, high] = [0, varianceOf(best) / excessOf(best)];
    while (high - low > Number.EPSILON * high && high > TIE ** 3) {
      const multiplier = (low + high) / 2;
      best = minimumOf(tilted(halfVariance, means, multiplier), limits);
      if (varianceOf(best) >= (1 - TIE) * multiplier * excessOf(best)) low = multiplier;
      else high = multiplier;
    }
    return minimumOf(tilted(halfVariance, means, high), limits);
  }
}

interface Moments {
  means: Vector;
  covariance: Matrix;
}

/** Overwrites `series`. */
function momentsOf(series: Float64Array[]): Moments {
  const means = series.map(meanOf);
  for (const [asset, values] of series.entries()) for (let i = 0; i < values.length; i++) values[i] -= means[asset];
  return { means, covariance: meanProducts(series) };
}
