import { InputError } from '../../errors.js';
import type { Matrix } from '../../numerics/matrix.js';
import type { ModelTables } from '../../schemas/tables.js';

/**
 * A row of the parameters table. A model's rows hold all that its simulation uses, the starting state included,
 * so the published table can be given back as `market.parameters`.
 */
export interface Parameter {
  factor: string;
  term: string;
  value: number;
  stdError: number | null;
}

export interface Calibration {
  parameters: Parameter[];
  /** Whole sentences for the user, such as a coefficient that ended on a bound. */
  warnings: string[];
  tables?: Partial<ModelTables>;
}

/** The factor under which the table files what belongs to no series. */
export const MODEL = 'model';

/** A standard error of zero marks a value that was not estimated. */
export const row = (factor: string, term: string, value: number, stdError = 0): Parameter => ({
  factor,
  term,
  value,
  stdError: stdError > 0 ? stdError : null,
});

/** The correlations of factor i with those before it. */
export const correlationRows = (factors: string[], correlations: Matrix, i: number): Parameter[] =>
  factors.slice(0, i).map((other, j) => row(factors[i], `correlation.${other}`, correlations[i][j]));

export const findRow = (parameters: Parameter[], factor: string, term: string): Parameter | undefined =>
  parameters.find((parameter) => parameter.factor === factor && parameter.term === term);

/** Looks values up in a table. Of two rows for one term, the first is read. */
export function readerOf(parameters: Parameter[]) {
  const optional = (factor: string, term: string) => findRow(parameters, factor, term)?.value;
  const required = (factor: string, term: string, alternative = '') => {
    const value = optional(factor, term);
    if (value !== undefined) return value;
    throw new InputError(
      `market.parameters has no ${term} for ${factor}. Add the row "${factor},${term},VALUE"${alternative}.`,
    );
  };
  /** An entry of a symmetric matrix, from either triangle. */
  const mirrored = (matrix: string, one: string, other: string) =>
    optional(one, `${matrix}.${other}`) ?? optional(other, `${matrix}.${one}`);
  const correlation = (one: string, other: string) =>
    one === other ? 1 : (mirrored('correlation', one, other) ?? required(one, `correlation.${other}`));
  const correlations = (factors: string[]) => factors.map((one) => factors.map((other) => correlation(one, other)));
  return { optional, required, mirrored, correlations };
}
