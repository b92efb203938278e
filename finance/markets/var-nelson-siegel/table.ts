import type { Autoregression } from '../../../numerics/autoregression.js';
import { type Matrix, squareMatrix, type Vector } from '../../../numerics/matrix.js';
import { lagTerm, regressorOf } from '../../../schemas/equations.js';
import { type StructureOf, VAR_STATE } from '../../../schemas/factors.js';
import { correlationRows, MODEL, type Parameter, readerOf, row } from '../parameters.js';

export type Structure = StructureOf<'var-nelson-siegel'>;

/**
 * The variables are equity's log return over a step, the log of dividend over price, the curve's level, slope and
 * curvature, and the log growth of each further index. Their residuals are normal.
 */
export interface Var extends Autoregression {
  names: string[];
  deviations: Vector;
  correlations: Matrix;
}

export const namesOf = ({ indices }: Structure): string[] => [...VAR_STATE, ...indices];

/** Each index, with the variable that is its log growth. */
export const indicesOf = ({ equity, indices }: Structure): [index: string, variable: string][] => [
  [equity, VAR_STATE[0]],
  ...indices.map((index): [string, string] => [index, index]),
];

export const lagsTo = (order: number): number[] => Array.from({ length: order }, (_, k) => k + 1);

export const coefficientTerms = (names: string[], order: number): string[] => [
  'intercept',
  ...lagsTo(order).flatMap((lag) => names.map((name) => lagTerm(lag, name))),
];

export const orderIn = (parameters: Parameter[]): number =>
  parameters.reduce((order, { term }) => Math.max(order, regressorOf(term).lag), 1);

export const decayIn = (parameters: Parameter[]): number =>
  readerOf(parameters).required(MODEL, 'decay', ', or set market.decay');

export function readVar(structure: Structure, parameters: Parameter[]): Var {
  const { required, correlations } = readerOf(parameters);
  const names = namesOf(structure);
  const slopesAt = (lag: number) => squareMatrix(names.length, (i, j) => required(names[i], lagTerm(lag, names[j])));
  return {
    names,
    intercepts: names.map((name) => required(name, 'intercept')),
    slopes: [squareMatrix(names.length, () => 0), ...lagsTo(orderIn(parameters)).map(slopesAt)],
    deviations: names.map((name) => required(name, 'sd')),
    correlations: correlations(names),
  };
}

export function writeVar({ names, intercepts, slopes, deviations, correlations }: Var): Parameter[] {
  const terms = coefficientTerms(names, slopes.length - 1);
  return names.flatMap((name, i) => [
    ...[intercepts[i], ...slopes.slice(1).flatMap((matrix) => matrix[i])].map((value, k) => row(name, terms[k], value)),
    row(name, 'sd', deviations[i]),
    ...correlationRows(names, correlations, i),
  ]);
}
