import { InputError } from '../../errors.js';
import type { Matrix, Vector } from '../../numerics/matrix.js';
import type { History } from './history.js';
import { type Parameter, readerOf, row } from './parameters.js';

// The starting state of a model with lags is [lag][variable], from time 0 back.

const startTerm = (lag: number) => (lag === 0 ? 'start' : `start.lag${lag}`);

export const startTerms = (order: number): string[] => Array.from({ length: order }, (_, lag) => startTerm(lag));

/** A variable with no `start` takes its value in `otherwise`, and a missing lag repeats the value after it. */
export function readLags(parameters: Parameter[], names: string[], order: number, otherwise: Vector = []): Matrix {
  const { optional, required } = readerOf(parameters);
  let later = otherwise;
  return startTerms(order).map((term) => {
    later = names.map((name, i) => optional(name, term) ?? later[i] ?? required(name, term));
    return later;
  });
}

export const lagRows = (names: string[], start: Matrix): Parameter[] =>
  names.flatMap((name, i) => start.map((values, lag) => row(name, startTerm(lag), values[i])));

export const lastLags = (series: Float64Array[], order: number): Matrix =>
  Array.from({ length: order }, (_, lag) => series.map((values) => values[values.length - 1 - lag]));

/** A series as it stood `lag` steps before each step from `first` on. */
export const lagged = (values: Float64Array, lag: number, first: number): Float64Array =>
  values.subarray(first - lag, values.length - lag);

/** Where time 0 comes from. Unless the study says, it is the history's end, or else what the given rows say. */
export function originOf(start: 'steady-state' | 'last' | undefined, history?: History): History | 'given' | 'steady' {
  if (start === 'steady-state') return 'steady';
  if (history || !start) return history ?? 'given';
  throw new InputError('market.start is last, but there is no history. Add one, or remove market.start.');
}
