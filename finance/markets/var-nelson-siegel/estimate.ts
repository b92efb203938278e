import { crossProducts, invertInPlace } from '../../../numerics/matrix.js';
import { recordOf } from '../../../schemas/records.js';
import { lagged } from '../lags.js';
import { MODEL, type Parameter, row } from '../parameters.js';
import { deviationRow, estimatedCorrelationRows, regressionOn, regressionRows, withIntercept } from '../regressions.js';
import { regressorsOf } from './observe.js';
import { coefficientTerms, lagsTo } from './table.js';

/** The longest order that the BIC considers. */
const LONGEST_CHOICE = 4;

/** The lags' own periods, one for each coefficient, and two for each variable to leave a covariance worth having. */
export const periodsNeeded = (size: number, order: number): number => order + (size * order + 1) + 2 * size;

function regress(names: string[], series: Float64Array[], order: number, first = order) {
  const regressors = regressorsOf(series, order, first);
  const terms = recordOf(coefficientTerms(names, order).slice(1), (_, k) => regressors[k]);
  const fit = regressionOn(withIntercept(terms, series[0].length - first));
  return names.map((name, i) => fit(name, lagged(series[i], 0, first)));
}

/** Schwarz's criterion for each order from 1 that the sample allows, all on the same periods. */
function criteriaOf(names: string[], series: Float64Array[]): number[] {
  const size = names.length;
  const orders = lagsTo(LONGEST_CHOICE).filter((order) => periodsNeeded(size, order) <= series[0].length);
  const periods = series[0].length - orders.length;
  return orders.map((order) => {
    const sums = crossProducts(regress(names, series, order, orders.length).map(({ residuals }) => residuals));
    const logDeterminant = invertInPlace(
      Float64Array.from(sums.flat(), (sum) => sum / periods),
      size,
    );
    return logDeterminant + (order * size ** 2 * Math.log(periods)) / periods;
  });
}

/** Least squares with an intercept, equation by equation. */
export function estimate(names: string[], series: Float64Array[], wanted: number | 'bic'): Parameter[] {
  const criteria = wanted === 'bic' ? criteriaOf(names, series) : [];
  const order = wanted === 'bic' ? Math.max(1, 1 + criteria.indexOf(Math.min(...criteria))) : wanted;
  const fits = regress(names, series, order);
  const terms = coefficientTerms(names, order);
  return [
    ...fits.flatMap((fit, i) => [...regressionRows(names[i], terms, fit), deviationRow(names[i], fit)]),
    ...estimatedCorrelationRows(recordOf(names, (_, i) => fits[i].residuals)),
    ...criteria.map((criterion, k) => row(MODEL, `bic.${k + 1}`, criterion)),
    row(MODEL, 'observations', series[0].length - order),
  ];
}

export const CRITERION_TERMS = lagsTo(LONGEST_CHOICE).map((order) => `bic.${order}`);
