import { chiSquareTail } from '../../numerics/chi-square.js';
import { centred, meanOf } from '../../numerics/statistics.js';

interface Diagnostic {
  measure: string;
  value: number;
  p_value: number | null;
}

/** Ljung and Box (1978). */
function ljungBox(values: Float64Array, lags: number): Omit<Diagnostic, 'measure'> {
  const [deviations, n] = [centred(values), values.length];
  const products = (lag: number) =>
    deviations.subarray(lag).reduce((total, later, t) => total + later * deviations[t], 0);
  let value = 0;
  for (let lag = 1; lag <= lags; lag++) value += (n * (n + 2) * (products(lag) / products(0)) ** 2) / (n - lag);
  return { value, p_value: chiSquareTail(value, lags) };
}

/** Tests that residuals are normal, and that neither they nor their squares follow their past over so many lags. */
export function diagnose(residuals: Float64Array, lags: number): Diagnostic[] {
  const deviations = centred(residuals);
  const [second, third, fourth] = [2, 3, 4].map((power) => meanOf(deviations.map((value) => value ** power)));
  const [skewness, excess] = [third / second ** 1.5, fourth / second ** 2 - 3];
  const jarqueBera = (residuals.length / 6) * (skewness ** 2 + excess ** 2 / 4);
  const squares = residuals.map((value) => value * value);
  const found = [
    { measure: 'sd', value: Math.sqrt(second), p_value: null },
    { measure: 'skewness', value: skewness, p_value: null },
    { measure: 'excess_kurtosis', value: excess, p_value: null },
    { measure: 'jarque_bera', value: jarqueBera, p_value: chiSquareTail(jarqueBera, 2) },
    { measure: 'ljung_box', ...ljungBox(residuals, lags) },
    { measure: 'ljung_box_squares', ...ljungBox(squares, lags) },
  ];
  // A series that is constant, or no longer than the lags, has nothing to test.
  return residuals.length > lags ? found.filter(({ value }) => Number.isFinite(value)) : [];
}
