import { clamp, type Interval } from '../../../numerics/interval.js';
import { dot, ridgedCholesky, squareMatrix, sumOfProducts, type Vector } from '../../../numerics/matrix.js';
import { buildCoefficients, type Coefficients, FIELD, TERMS, type Term } from './coefficients.js';
import { isFree, type Restrictions } from './restrictions.js';
import type { Sample } from './sample.js';

/**
 * The space that the search moves in: only the free coefficients, in units of each series' own size, and laid out so
 * that every restriction is a bound on one coordinate.
 */
export interface Coordinates {
  bounds: Interval[];
  locate(coefficients: Coefficients): Vector;
  /** The coefficients at a point, and the chain rule there: it turns a gradient in them into one in the coordinates. */
  at(point: Vector): { coefficients: Coefficients; chain(gradient: Coefficients): Vector };
}

/** A few coordinates that set a few coefficients. */
interface Block {
  bounds: Interval[];
  locate(coefficients: Coefficients): Vector;
  /** Writes its coefficients into `coefficients`, and returns its part of the chain rule. */
  place(point: Vector, coefficients: Coefficients): (gradient: Coefficients) => Vector;
}

/** What omega keeps of each series' variance whatever the search does, so that it stays positive definite. */
export const OMEGA_FLOOR = 1e-6;

export const rootMeanSquare = (series: Float64Array): number =>
  Math.sqrt(sumOfProducts(series, series) / series.length);

export function coordinatesOf(sample: Sample, restrictions: Restrictions[]): Coordinates {
  const scales = sample.change.map(rootMeanSquare);
  const blocks = restrictions.flatMap((ranges, factor) => {
    const unit = (term: Term) => {
      if (term === 'adjust.level') return scales[factor] / rootMeanSquare(sample.level);
      return term === 'adjust.spread' ? scales[factor] / rootMeanSquare(sample.spread) : 1;
    };
    const free = TERMS.filter((term) => isFree(ranges[term]));
    const paired: Term[] = free.includes('arch') && free.includes('garch') ? ['arch', 'garch'] : [];
    return [
      ...free.filter((term) => !paired.includes(term)).map((term) => single(factor, term, ranges[term], unit(term))),
      ...(paired.length > 0 ? [polar(factor, ranges.arch)] : []),
    ];
  });
  blocks.push(triangular(scales));

  return {
    bounds: blocks.flatMap((block) => block.bounds),
    locate: (coefficients) => blocks.flatMap((block) => block.locate(coefficients)),
    at(point) {
      const coefficients = buildCoefficients(
        scales.length,
        (factor, term) => restrictions[factor][term].lower,
        () => 0,
      );
      const rest = [...point];
      const chains = blocks.map((block) => block.place(rest.splice(0, block.bounds.length), coefficients));
      return { coefficients, chain: (gradient) => ([] as number[]).concat(...chains.map((chain) => chain(gradient))) };
    },
  };
}

function single(factor: number, term: Term, range: Interval, unit: number): Block {
  const field = FIELD[term];
  return {
    bounds: [{ lower: range.lower / unit, upper: range.upper / unit }],
    locate: (coefficients) => [clamp(coefficients[field][factor], range) / unit],
    place([value], coefficients) {
      coefficients[field][factor] = clamp(value * unit, range);
      return (gradient) => [gradient[field][factor] * unit];
    },
  };
}

/** arch and garch as a radius and an angle, which turns the limit on arch^2 + garch^2 into a bound on the radius. */
function polar(factor: number, radii: Interval): Block {
  const rightAngle = Math.PI / 2;
  return {
    bounds: [radii, { lower: 0, upper: rightAngle }],
    locate: ({ arch, garch }) => [
      clamp(Math.hypot(arch[factor], garch[factor]), radii),
      Math.atan2(arch[factor], garch[factor]),
    ],
    place([radius, angle], coefficients) {
      // Math.cos is not quite zero at a right angle.
      const [sine, cosine] = [Math.sin(angle), Math.sin(rightAngle - angle)];
      coefficients.arch[factor] = radius * sine;
      coefficients.garch[factor] = radius * cosine;
      return ({ arch, garch }) => [
        arch[factor] * sine + garch[factor] * cosine,
        radius * (arch[factor] * cosine - garch[factor] * sine),
      ];
    },
  };
}

/**
 * omega = S (L L' + floor I) S, with the scales on the diagonal of S and L lower triangular. L is unbounded: a bound on
 * its diagonal would trap the search with a column of the wrong sign.
 */
function triangular(scales: Vector): Block {
  const size = scales.length;
  const cells = scales.flatMap((_, i) => scales.slice(0, i + 1).map((_, j) => [i, j]));
  return {
    bounds: cells.map(() => ({ lower: -Infinity, upper: Infinity })),
    locate({ omega }) {
      const root = ridgedCholesky(
        squareMatrix(size, (i, j) => omega[i][j] / (scales[i] * scales[j]) - (i === j ? OMEGA_FLOOR : 0)),
      );
      return cells.map(([i, j]) => root[i][j]);
    },
    place(point, coefficients) {
      const root = squareMatrix(size, (i, j) => (j <= i ? scales[i] * point[(i * (i + 1)) / 2 + j] : 0));
      const columns = squareMatrix(size, (j, i) => root[i][j]);
      coefficients.omega = squareMatrix(
        size,
        (i, j) => dot(root[i], root[j]) + (i === j ? OMEGA_FLOOR * scales[i] * scales[i] : 0),
      );
      return ({ omega }) => cells.map(([i, j]) => 2 * scales[i] * dot(omega[i], columns[j]));
    },
  };
}
