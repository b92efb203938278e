import { InputError } from '../../../errors.js';
import { meanProducts } from '../../../numerics/matrix.js';
import { centred, meanOf } from '../../../numerics/statistics.js';
import { stepsPerYear } from '../../../schemas/calendar.js';
import { factorNames } from '../../../schemas/factors.js';
import type { History } from '../history.js';
import { type Calibration, MODEL, row } from '../parameters.js';
import { checkNotCollinear, checkVaries } from '../series.js';
import { boundWarnings } from './bounds.js';
import { checkCeiling, defaultCeiling } from './ceiling.js';
import { BOND_YIELD, isRate, SHORT_RATE } from './coefficients.js';
import { fit } from './fit.js';
import { prune } from './prune.js';
import { restrictionsOf } from './restrictions.js';
import { type LogHistory, type LongRun, leastObservations, type Sample, sampleOf, takeLogs } from './sample.js';
import { checkAboveShift, driftOf, type Settings } from './settings.js';
import { checkStability } from './stability.js';
import { filterState } from './state.js';
import type { VeqcSystem } from './system.js';
import { writeSystem } from './table.js';

/** Gaussian quasi-maximum likelihood given the long run, and then pruning. */
export function estimate(settings: Settings, history: History): Calibration {
  const factors = factorNames(settings);
  const steps = stepsPerYear(history.frequency);
  const logHistory = takeLogs(settings, history, settings.rate_shift ?? 0);
  checkLength(settings, history, logHistory.periods(2).length);
  const longRun = longRunOf(settings, logHistory, steps);
  const sample = sampleOf(logHistory, longRun);
  checkVariation(factors, sample);

  const fitted = prune(sample, fit(sample, restrictionsOf(settings, steps)), settings.significance);
  const dynamics = { ...longRun, ...fitted.coefficients };
  const system: VeqcSystem = {
    factors,
    stepsPerYear: steps,
    shift: logHistory.shift,
    maxRate: settings.max_rate ?? defaultCeiling(history, factors, longRun.medians),
    ...dynamics,
    start: filterState(logHistory, dynamics),
  };
  checkCeiling(system);
  const remedy = 'Remove the rates from market.adjust and market.fixed: the default pattern keeps them stationary.';
  return {
    parameters: [
      ...writeSystem(system, fitted.stdErrors),
      row(MODEL, 'log_likelihood', fitted.logLikelihood),
      row(MODEL, 'observations', sample.observations),
    ],
    warnings: [...boundWarnings(settings, sample, fitted), ...checkStability(system, settings.max_half_life, remedy)],
  };
}

/** The user's views, and where there is none, the sample mean of the logs or of their changes. */
function longRunOf(settings: Settings, { shift, logs, periods }: LogHistory, steps: number): LongRun {
  const factors = factorNames(settings);
  const views: (number | undefined)[] = factors.map((name) => settings.views[name]);
  const median = (i: number) => {
    const view = views[i];
    if (view === undefined) return Math.exp(meanOf(Float64Array.from(periods(0), (t) => logs[i][t]))) - shift;
    checkAboveShift(`market.views.${factors[i]}`, view, shift);
    return view;
  };
  const drift = views.map((view, i) => {
    if (isRate(i)) return 0;
    if (view !== undefined) return driftOf(view, steps);
    return meanOf(Float64Array.from(periods(1), (t) => logs[i][t] - logs[i][t - 1]));
  });
  return { medians: [median(SHORT_RATE), median(BOND_YIELD)], drift };
}

function checkLength(settings: Settings, history: History, observations: number): void {
  const size = factorNames(settings).length;
  if (observations >= leastObservations(size)) return;
  const lost = observations < history.months.length - 2 ? ', leave less out with market.exclude' : '';
  throw new InputError(
    `The history is too short: its ${history.months.length} ${history.frequency}s give ${observations} observations, ` +
      `and ${size} factors need ${leastObservations(size)}. Move history.from earlier (or backtest.from later)${lost}, or give market.parameters.`,
  );
}

/** A series that is certain, alone or given the others, has a likelihood with no maximum. */
function checkVariation(factors: string[], sample: Sample): void {
  const keyOf = (i: number) => ['market.short_rate', 'market.bond_yield'][i] ?? 'market.indices';
  for (const changes of [sample.change, sample.previousChange]) {
    for (const [i, name] of factors.entries()) checkVaries(name, changes[i], `use another series in ${keyOf(i)}`);
    checkNotCollinear(factors, meanProducts(changes.map(centred)), (last) => `change ${keyOf(last)}`);
  }
}
