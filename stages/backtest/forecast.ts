import { sampleOf, type Variable } from '../../finance/variables.js';

/** Each variable's simulated values a year after one date. */
export default function forecast(
  { periodsPerYear, indices }: { periodsPerYear: number; indices: string[] },
  { variables }: { variables: Record<string, Variable> },
) {
  const samples: Record<string, Float64Array> = {};
  for (const [name, variable] of Object.entries(variables)) {
    const sample = sampleOf(variable, periodsPerYear, indices.includes(name));
    if (sample) samples[name] = sample;
  }
  return { forecast: { samples } };
}
