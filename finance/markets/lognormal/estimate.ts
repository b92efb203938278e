import { meanProducts } from '../../../numerics/matrix.js';
import { deviationOf, meanOf, standardScores } from '../../../numerics/statistics.js';
import { stepsPerYear } from '../../../schemas/calendar.js';
import type { History } from '../history.js';
import { type Calibration, MODEL, row } from '../parameters.js';
import { checkLength, checkNotCollinear, checkVaries, logGrowthOf } from '../series.js';

/**
 * Maximum likelihood, which is the sample moments of log growth. Each standard error is that of the mean of the
 * estimate's influence function, so it stays valid when tails are heavier than normal.
 */
export function estimate(names: string[], history: History): Calibration {
  checkLength(history, Math.max(12, 3 * names.length));
  const steps = stepsPerYear(history.frequency);
  const observations = history.months.length - 1;
  const errorOf = (influence: Float64Array) => deviationOf(influence) / Math.sqrt(observations);

  const samples = names.map((name) => {
    const growth = logGrowthOf(history, name);
    checkVaries(name, growth);
    return { mean: meanOf(growth), deviation: deviationOf(growth), scores: standardScores(growth) };
  });
  const correlations = meanProducts(samples.map(({ scores }) => scores));
  checkNotCollinear(names, correlations, () => 'leave one out of the market');

  const rows = samples.flatMap(({ mean, deviation, scores }, i) => {
    const volatility = deviation * Math.sqrt(steps);
    const driftError = steps * errorOf(scores.map((z) => deviation * z + (deviation * z) ** 2 / 2));
    return [
      row(names[i], 'drift', steps * mean + volatility ** 2 / 2, driftError),
      row(names[i], 'volatility', volatility, errorOf(scores.map((z) => (volatility * z * z) / 2))),
      ...samples.slice(0, i).map(({ scores: other }, j) => {
        const correlation = correlations[i][j];
        const influence = scores.map((z, t) => z * other[t] - (correlation * (z * z + other[t] ** 2)) / 2);
        return row(names[i], `correlation.${names[j]}`, correlation, errorOf(influence));
      }),
    ];
  });
  return { parameters: [...rows, row(MODEL, 'observations', observations)], warnings: [] };
}
