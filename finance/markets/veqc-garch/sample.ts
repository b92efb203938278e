import { InputError } from '../../../errors.js';
import { formatMonth, MONTHS_IN } from '../../../schemas/calendar.js';
import { factorNames } from '../../../schemas/factors.js';
import type { History } from '../history.js';
import { seriesOf } from '../series.js';
import { BOND_YIELD, type Coefficients, isRate, SHORT_RATE } from './coefficients.js';
import { checkAboveShift, type Settings } from './settings.js';
import type { VeqcSystem } from './system.js';

/** A history as the model sees it. */
export interface LogHistory {
  shift: number;
  /** x: [factor][period]. NaN in a period that is left out, so that no use of one could go unnoticed. */
  logs: Float64Array[];
  /** The periods that are kept, along with the `lags` periods before them. */
  periods(lags: number): number[];
  /** Where the rates stand at the end, even if that period is left out. */
  lastRates: [number, number];
}

/** The two sides of the mean equation, over the periods that the likelihood counts. */
export interface Sample {
  observations: number;
  /** d and the d before it: [factor][observation]. */
  change: Float64Array[];
  previousChange: Float64Array[];
  /** The disequilibria at the start of each period. */
  level: Float64Array;
  spread: Float64Array;
}

/** What the system returns to. It is set before the fit, from views or sample means. */
export type LongRun = Pick<VeqcSystem, 'medians' | 'drift'>;

export function takeLogs(settings: Settings, history: History, shift: number): LogHistory {
  const { months, series } = history;
  const last = months.length - 1;
  const kept = months.map((month) => {
    const [opens, closes] = [month - MONTHS_IN[history.frequency] + 1, month].map(formatMonth);
    return !settings.exclude.some(({ from, to }) => from <= closes && opens <= to);
  });

  const logs = factorNames(settings).map((name, factor) => {
    const values = seriesOf(history, name);
    // The lowest value is the one to report: a shift that cures it cures the rest.
    const used = [...months.keys()].filter((t) => kept[t] || (isRate(factor) && t === last));
    for (const t of used.sort((a, b) => values[a] - values[b])) {
      if (values[t] + (isRate(factor) ? shift : 0) > 0 && values[t] < Infinity) continue;
      const subject = `${name} in ${formatMonth(months[t])}`;
      if (isRate(factor)) checkAboveShift(subject, values[t], shift);
      throw new InputError(
        `${subject} is ${values[t]}, but an index must be a positive level, not a return. ` +
          `Correct history.series.${name}, or leave the period out with market.exclude.`,
      );
    }
    return values.map((value, t) => (kept[t] ? Math.log(isRate(factor) ? value + shift : value) : NaN));
  });

  return {
    shift,
    logs,
    periods: (lags) => [...months.keys()].filter((t) => t >= lags && kept.slice(t - lags, t + 1).every(Boolean)),
    lastRates: [series[settings.short_rate][last], series[settings.bond_yield][last]],
  };
}

export function sampleOf({ shift, logs, periods }: LogHistory, { medians, drift }: LongRun): Sample {
  const counted = periods(2);
  const column = (value: (t: number) => number) => Float64Array.from(counted, value);
  const changes = (lag: number) => logs.map((x, i) => column((t) => x[t - lag] - x[t - lag - 1] - drift[i]));
  const gap = (rate: number, t: number) => logs[rate][t - 1] - Math.log(medians[rate] + shift);
  return {
    observations: counted.length,
    change: changes(0),
    previousChange: changes(1),
    level: column((t) => gap(BOND_YIELD, t)),
    spread: column((t) => gap(BOND_YIELD, t) - gap(SHORT_RATE, t)),
  };
}

/** u: [factor][observation]. */
export function residualsOf(sample: Sample, { ar, adjustLevel, adjustSpread }: Coefficients): Float64Array[] {
  const { level, spread } = sample;
  return sample.change.map((change, i) => {
    const previous = sample.previousChange[i];
    const residuals = change.slice();
    for (let t = 0; t < residuals.length; t++) {
      residuals[t] -= ar[i] * previous[t] + adjustLevel[i] * level[t] + adjustSpread[i] * spread[t];
    }
    return residuals;
  });
}

/** Fewer observations than this cannot tell the coefficients of so many factors apart. */
export const leastObservations = (factors: number): number => Math.max(30, 10 * factors);
