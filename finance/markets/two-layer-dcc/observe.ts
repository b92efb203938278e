import { stepsPerYear } from '../../../schemas/calendar.js';
import { type Equation, regressorOf, termOf, variableOf } from '../../../schemas/equations.js';
import { mapValues, recordOf } from '../../../schemas/records.js';
import type { History } from '../history.js';
import { lagged } from '../lags.js';
import type { Parameter } from '../parameters.js';
import { logGrowthOf, ratesOf } from '../series.js';
import { equationsOf, longestLag, namesOf, type Structure, WORST_RETURN } from './system.js';

/** Each variable at every date but the first, which only serves to form the first growth. */
export function observe(structure: Structure, history: History): Float64Array[] {
  const steps = stepsPerYear(history.frequency);
  return equationsOf(structure).map((equation) =>
    equation.rate
      ? ratesOf(history, equation.rate).subarray(1)
      : logGrowthOf(history, variableOf(equation)).map((growth) => steps * Math.expm1(growth)),
  );
}

/** An equation's two sides, over the periods that have every lag of the system. */
export function sidesOf(structure: Structure, series: Float64Array[], equation: Equation) {
  const [names, first] = [namesOf(structure), longestLag(structure)];
  const valuesOf = (name: string, lag: number) => lagged(series[names.indexOf(name)], lag, first);
  const column = (text: string) => valuesOf(regressorOf(text).name, regressorOf(text).lag);
  const base = equation.over === undefined ? undefined : column(equation.over);
  return {
    response: valuesOf(variableOf(equation), 0).map((value, t) => value - (base?.[t] ?? 0)),
    regressors: recordOf(equation.regressors.map(termOf), column),
  };
}

export function inferAccounts({ accounts }: Structure, _: Parameter[], history: History): History['series'] {
  const steps = stepsPerYear(history.frequency);
  return mapValues(accounts, (name) => {
    const rates = ratesOf(history, name);
    const account = new Float64Array(rates.length).fill(1);
    for (let t = 1; t < rates.length; t++) account[t] = account[t - 1] * (1 + Math.max(rates[t] / steps, WORST_RETURN));
    return account;
  });
}
