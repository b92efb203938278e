import { squareMatrix } from '../../../numerics/matrix.js';
import { factorNames, type StructureOf } from '../../../schemas/factors.js';
import { MODEL, type Parameter, readerOf, row } from '../parameters.js';
import { buildCoefficients, type Coefficients, FIELD, isRate, TERMS, unconditionalCovariance } from './coefficients.js';
import type { VeqcSystem } from './system.js';

/**
 * The system that a parameters table describes. Medians, the indices' drifts and omega's diagonal are required, and one
 * triangle of a matrix is enough. Otherwise a missing coefficient is zero, and the start is the long-run state.
 */
export function readSystem(structure: StructureOf<'veqc-garch'>, parameters: Parameter[]): VeqcSystem {
  const factors = factorNames(structure);
  const { optional, required, mirrored } = readerOf(parameters);
  const viewed = (factor: string, term: string) => required(factor, term, `, or set market.views.${factor}`);
  const symmetric = (matrix: string) => (i: number, j: number) =>
    i === j ? required(factors[i], `${matrix}.${factors[i]}`) : (mirrored(matrix, factors[i], factors[j]) ?? 0);

  const coefficients = buildCoefficients(
    factors.length,
    (i, term) => optional(factors[i], term) ?? 0,
    symmetric('omega'),
  );
  const medians: [number, number] = [viewed(factors[0], 'median'), viewed(factors[1], 'median')];
  return {
    factors,
    stepsPerYear: optional(MODEL, 'steps_per_year') ?? 12,
    shift: optional(MODEL, 'rate_shift') ?? 0,
    maxRate: optional(MODEL, 'max_rate'),
    medians,
    drift: factors.map((factor, i) => (isRate(i) ? 0 : viewed(factor, 'drift'))),
    ...coefficients,
    start: {
      rates: [optional(factors[0], 'start') ?? medians[0], optional(factors[1], 'start') ?? medians[1]],
      change: factors.map((factor) => optional(factor, 'start.change') ?? 0),
      covariance: parameters.some(({ term }) => term.startsWith('start.covariance.'))
        ? squareMatrix(factors.length, symmetric('start.covariance'))
        : unconditionalCovariance(coefficients),
    },
  };
}

/** The table that `readSystem` reads back as `system`. A standard error of zero marks a value that was not estimated. */
export function writeSystem(system: VeqcSystem, stdErrors?: Coefficients): Parameter[] {
  const { factors, start } = system;
  const rowsOf = (factor: string, i: number) => [
    ...TERMS.map((term) => row(factor, term, system[FIELD[term]][i], stdErrors?.[FIELD[term]][i])),
    row(factor, 'drift', system.drift[i]),
    ...(isRate(i) ? [row(factor, 'median', system.medians[i])] : []),
    ...factors.map((other, j) => row(factor, `omega.${other}`, system.omega[i][j], stdErrors?.omega[i][j])),
    ...(isRate(i) ? [row(factor, 'start', start.rates[i])] : []),
    row(factor, 'start.change', start.change[i]),
    ...factors.map((other, j) => row(factor, `start.covariance.${other}`, start.covariance[i][j])),
  ];
  return [
    ...factors.flatMap(rowsOf),
    row(MODEL, 'steps_per_year', system.stepsPerYear),
    row(MODEL, 'rate_shift', system.shift),
    ...(system.maxRate === undefined ? [] : [row(MODEL, 'max_rate', system.maxRate)]),
  ];
}
