import { changesOf, deviationOf, meanOf } from '../../numerics/statistics.js';
import { MONTHS_IN } from '../../schemas/calendar.js';
import { observedFactors } from '../../schemas/factors.js';
import type { RowOf } from '../../schemas/tables.js';
import { crossSection } from '../chunks.js';
import type { History } from '../markets/history.js';
import type { MarketModel } from '../markets/index.js';
import { quantiles } from '../risk/quantiles.js';
import { simulate } from '../simulate.js';

const LEAST_YEARS = 3;

/** Of values a year apart: a rate's, or an index's logs. */
function momentsOf(values: Float64Array, isRate: boolean) {
  const changes = changesOf(values);
  return { mean: meanOf(isRate ? values : changes), sd: deviationOf(changes) };
}

/** Each observed factor's moments in the history's whole years, and their spread over simulated paths that are as long. */
export function compareMoments(model: MarketModel, history: History, scenarios: number): RowOf<'moments'>[] {
  const [stride, last] = [12 / MONTHS_IN[history.frequency], history.months.length - 1];
  const years = Math.floor(last / stride);
  if (years < LEAST_YEARS) return [];
  const factors = observedFactors(model.structure);
  const paths = simulate(model, {
    chunk: { sample: 'train', first: 0, scenarios },
    seed: 1,
    periods: years,
    periodsPerYear: 1,
    assets: {},
    factors: factors.map(({ name }) => name),
  }).factors;
  return factors.flatMap(({ name, kind }) => {
    const isRate = kind === 'rate';
    const past = Float64Array.from(
      { length: years + 1 },
      (_, year) => history.series[name][last - (years - year) * stride],
    );
    const historical = momentsOf(isRate ? past : past.map(Math.log), isRate);
    const byYear = Array.from(past, (_, year) => crossSection([paths[name]], year));
    const simulated = Array.from(byYear[0], (_, path) =>
      momentsOf(
        past.map((_, year) => byYear[year][path]),
        isRate,
      ),
    );
    return (['mean', 'sd'] as const).map((measure) => {
      const [lower, median, upper] = quantiles(
        Float64Array.from(simulated, (own) => own[measure]),
        [0.05, 0.5, 0.95],
      );
      return { factor: name, measure, years, historical: historical[measure], lower, median, upper };
    });
  });
}
