import { squareMatrix } from '../../../numerics/matrix.js';
import type { VeqcSystem } from './system.js';

/** The part of a system that the likelihood estimates. */
export type Coefficients = Pick<VeqcSystem, 'ar' | 'adjustLevel' | 'adjustSpread' | 'arch' | 'garch' | 'omega'>;

export const SHORT_RATE = 0;
export const BOND_YIELD = 1;
export const isRate = (factor: number): boolean => factor <= BOND_YIELD;

/** Each factor's own coefficients, as the study and the parameters table name them. */
export const TERMS = ['ar', 'adjust.level', 'adjust.spread', 'arch', 'garch'] as const;
export type Term = (typeof TERMS)[number];

export const isVarianceTerm = (term: Term): boolean => term === 'arch' || term === 'garch';

export const FIELD = {
  ar: 'ar',
  'adjust.level': 'adjustLevel',
  'adjust.spread': 'adjustSpread',
  arch: 'arch',
  garch: 'garch',
} as const satisfies Record<Term, keyof Coefficients>;

export function buildCoefficients(
  size: number,
  own: (factor: number, term: Term) => number,
  omega: (row: number, column: number) => number,
): Coefficients {
  const column = (term: Term) => Array.from({ length: size }, (_, factor) => own(factor, term));
  return {
    ar: column('ar'),
    adjustLevel: column('adjust.level'),
    adjustSpread: column('adjust.spread'),
    arch: column('arch'),
    garch: column('garch'),
    omega: squareMatrix(size, omega),
  };
}

/** The share of an unusual variance that is expected to remain a step later. */
export const persistence = ({ arch, garch }: Pick<Coefficients, 'arch' | 'garch'>, i: number, j = i): number =>
  arch[i] * arch[j] + garch[i] * garch[j];

/** The long-run mean of H. */
export const unconditionalCovariance = (coefficients: Coefficients): number[][] =>
  coefficients.omega.map((row, i) => row.map((entry, j) => entry / (1 - persistence(coefficients, i, j))));
