/** The share of a forecast sample below what happened, with ties counted as half. */
export function percentileOf(realised: number, forecast: Float64Array): number {
  let below = 0;
  for (const value of forecast) below += value < realised ? 1 : value === realised ? 0.5 : 0;
  return below / forecast.length;
}

/**
 * The exact two-sided binomial test: the chance, if independent forecasts each hold with probability `coverage`, of a
 * count of hits no likelier than `inside`.
 */
export function coverageTest(inside: number, forecasts: number, coverage: number): number {
  const logChances = [forecasts * Math.log(1 - coverage)];
  for (let hits = 1; hits <= forecasts; hits++) {
    logChances.push(logChances[hits - 1] + Math.log(((forecasts - hits + 1) * coverage) / (hits * (1 - coverage))));
  }
  const asRare = logChances.filter((logChance) => logChance <= logChances[inside] + 1e-9);
  return Math.min(
    1,
    asRare.reduce((total, logChance) => total + Math.exp(logChance), 0),
  );
}
