export function totalOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export const meanOf = (values: Float64Array): number => totalOf(values) / values.length;

export function centred(values: Float64Array): Float64Array {
  const mean = meanOf(values);
  return values.map((value) => value - mean);
}

/** The standard deviation, with the number of values as divisor. */
export const deviationOf = (values: Float64Array): number =>
  Math.sqrt(meanOf(centred(values).map((value) => value ** 2)));

/** The values in standard deviations from their mean. */
export function standardScores(values: Float64Array): Float64Array {
  const deviation = deviationOf(values);
  return centred(values).map((value) => value / deviation);
}

/** Each value but the first, less the one before it. */
export const changesOf = (values: Float64Array): Float64Array => values.slice(1).map((value, t) => value - values[t]);
