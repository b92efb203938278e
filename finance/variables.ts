import { crossSection, type Paths } from './chunks.js';

/** A published variable, as the chunks of a sample store it. */
export interface Variable {
  chunks: Paths[];
  /** For a ratio, which only exists while this is positive in every scenario. */
  denominator?: Paths[];
}

/** The first `limit` scenarios' values at one of the stored times. `logs` says that the paths hold logarithms. */
export function sampleOf(variable: Variable, time: number, logs: boolean, limit?: number): Float64Array | undefined {
  const values = crossSection(variable.chunks, time, limit);
  if (logs) for (let i = 0; i < values.length; i++) values[i] = Math.exp(values[i]);
  if (!variable.denominator) return values;
  const denominator = crossSection(variable.denominator, time, limit);
  for (let i = 0; i < values.length; i++) {
    if (!(denominator[i] > 0)) return undefined;
    values[i] /= denominator[i];
  }
  return values;
}
