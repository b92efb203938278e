import type { Autoregression } from '../../../numerics/autoregression.js';
import type { Dcc } from '../../../numerics/dynamic-correlations.js';
import { type Matrix, squareMatrix, type Vector } from '../../../numerics/matrix.js';
import { type Equation, regressorOf, rightSideOf, termOf, variableOf } from '../../../schemas/equations.js';
import type { StructureOf } from '../../../schemas/factors.js';
import type { TwoLayerDccSettings } from '../../../schemas/market.js';

export type Settings = Omit<TwoLayerDccSettings, 'parameters'>;
export type Structure = StructureOf<'two-layer-dcc'>;

/** h <- (1 - persistence) sd^2 + (arch + asymmetry [u < 0]) u^2 + garch h, for a shock u of variance h. */
export interface Garch {
  sd: number;
  arch: number;
  asymmetry: number;
  garch: number;
}

/**
 * Every variable is a rate a year: for an index, its growth over the step times the steps in a year. The macro layer's
 * shocks have a constant covariance. The returns' follow threshold GARCH and DCC, and are independent of them.
 */
export interface System {
  stepsPerYear: number;
  /** [equation][term]: the intercept, and then each regressor's coefficient. The macro equations come first. */
  coefficients: Matrix;
  macro: { deviations: Vector; correlations: Matrix };
  garch: Garch[];
  dcc: Dcc;
  /** The standard deviation of each return's further shock, which is independent of everything. */
  extra: Vector;
}

/** What the returns' next shocks will be drawn from. */
export interface Risk {
  deviations: Vector;
  q: Matrix;
}

/** An index loses at most this much in a step. */
export const WORST_RETURN = -0.95;

export const persistenceOf = ({ arch, asymmetry, garch }: Omit<Garch, 'sd'>): number => arch + asymmetry / 2 + garch;

export const equationsOf = ({ macro, returns }: Structure): Equation[] => [...macro, ...returns];

export const namesOf = (structure: Structure): string[] => equationsOf(structure).map(variableOf);

export const termsOf = ({ regressors }: Equation): string[] => ['intercept', ...regressors.map(termOf)];

export const longestLag = (structure: Structure): number =>
  Math.max(1, ...equationsOf(structure).flatMap((equation) => rightSideOf(equation).map((r) => regressorOf(r).lag)));

export const longRunRisk = ({ garch, dcc }: System): Risk => ({ deviations: garch.map(({ sd }) => sd), q: dcc.target });

export function autoregressionOf(structure: Structure, { coefficients }: System): Autoregression {
  const names = namesOf(structure);
  const slopes = Array.from({ length: longestLag(structure) + 1 }, () => squareMatrix(names.length, () => 0));
  for (const [i, equation] of equationsOf(structure).entries()) {
    const weights = [...coefficients[i].slice(1), 1];
    for (const [k, { name, lag }] of rightSideOf(equation).map(regressorOf).entries()) {
      slopes[lag][i][names.indexOf(name)] += weights[k];
    }
  }
  return { intercepts: coefficients.map(([intercept]) => intercept), slopes };
}
