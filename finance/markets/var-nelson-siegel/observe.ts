import { InputError } from '../../../errors.js';
import { leastSquares } from '../../../numerics/least-squares.js';
import { crossProducts, dependentVariables, dot } from '../../../numerics/matrix.js';
import { meanOf } from '../../../numerics/statistics.js';
import { stepsPerYear } from '../../../schemas/calendar.js';
import { CURVE_FACTORS } from '../../../schemas/factors.js';
import { recordOf, sum } from '../../../schemas/records.js';
import type { History } from '../history.js';
import { lagged } from '../lags.js';
import type { Parameter } from '../parameters.js';
import { levelsOf, logGrowthOf, NEGLIGIBLE, ratesOf } from '../series.js';
import { yieldLoadings } from './curve.js';
import { decayIn, lagsTo, type Structure } from './table.js';

/** A key that only a study with a history needs. */
function needed<Key extends 'curve' | 'price' | 'dividend'>(structure: Structure, key: Key) {
  const value = structure[key];
  if (value) return value;
  const what = key === 'curve' ? 'each maturity in years its series of yields' : `the series of equity's ${key}`;
  throw new InputError(`market.${key} is missing, and the model cannot read the history without it. Give ${what}.`);
}

/** Level, slope and curvature at each date, by least squares, and the root mean square of the yields' errors. */
export function fitCurves(structure: Structure, decay: number, history: History) {
  const points = Object.entries(needed(structure, 'curve')).sort(([a], [b]) => Number(a) - Number(b));
  const loadings = CURVE_FACTORS.map((_, i) =>
    Float64Array.from(points, ([maturity]) => yieldLoadings(decay, Number(maturity))[i]),
  );
  if (dependentVariables(crossProducts(loadings), NEGLIGIBLE).length > 0) {
    throw new InputError(
      `At a decay of ${decay} a year, the maturities of market.curve cannot tell level, slope and curvature apart. ` +
        'Spread the maturities more widely, or change market.decay.',
    );
  }
  const regress = leastSquares(loadings);
  const yields = points.map(([, series]) => ratesOf(history, series));
  const fits = history.months.map((_, t) => regress(Float64Array.from(yields, (series) => series[t])));
  return {
    factors: CURVE_FACTORS.map((_, i) => Float64Array.from(fits, ({ coefficients }) => coefficients[i])),
    error: Math.sqrt(sum(fits.map(({ residuals }) => meanOf(residuals.map((error) => error ** 2)))) / fits.length),
  };
}

export function inferCurve(structure: Structure, parameters: Parameter[], history: History): History['series'] {
  const decay = decayIn(parameters);
  const { factors } = fitCurves(structure, decay, history);
  const short = yieldLoadings(decay, 1 / stepsPerYear(history.frequency));
  const [level, slope, curvature] = factors;
  return {
    ...recordOf(CURVE_FACTORS, (_, i) => factors[i]),
    short_rate: level.map((_, t) => dot(short, [level[t], slope[t], curvature[t]])),
  };
}

/** Each variable at every date but the first, which only serves to form the first return. */
export function observe(structure: Structure, decay: number, history: History) {
  const [price, dividend] = (['price', 'dividend'] as const).map((key) => levelsOf(history, needed(structure, key)));
  const { factors, error } = fitCurves(structure, decay, history);
  const states = [dividend.map((paid, t) => Math.log(paid / price[t])), ...factors].map((values) => values.subarray(1));
  const [equity, ...indices] = [structure.equity, ...structure.indices].map((name) => logGrowthOf(history, name));
  return { series: [equity, ...states, ...indices], curveError: error };
}

/** Every variable at each lag in turn, over the steps from `first` on. */
export const regressorsOf = (series: Float64Array[], order: number, first = order): Float64Array[] =>
  lagsTo(order).flatMap((lag) => series.map((values) => lagged(values, lag, first)));
