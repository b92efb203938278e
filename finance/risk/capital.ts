/**
 * The starting wealth that makes the mean surplus zero, if each scenario's returns stay as they were (Martellini).
 * `growth` is what each further unit at the start would add to a scenario's surplus. Undefined where its mean is not
 * positive and finite, which holdings that are long and short can cause.
 */
export function necessaryCapital(wealth: number, surplus: Float64Array, growth: Float64Array) {
  const count = surplus.length;
  let [totalSurplus, totalGrowth] = [0, 0];
  for (let i = 0; i < count; i++) {
    totalSurplus += surplus[i];
    totalGrowth += growth[i];
  }
  if (!(totalGrowth > 0 && Number.isFinite(totalGrowth))) return undefined;
  const spare = totalSurplus / totalGrowth;
  // The error of a ratio of means, by the delta method.
  let squares = 0;
  for (let i = 0; i < count; i++) {
    const residual = surplus[i] - spare * growth[i];
    squares += residual * residual;
  }
  return { value: wealth - spare, stdError: Math.sqrt((squares * count) / (count - 1)) / totalGrowth };
}
