import { orderOf } from '../../../numerics/autoregression.js';
import { steadyStateOf } from '../../../numerics/long-run.js';
import type { Vector } from '../../../numerics/matrix.js';
import { CURVE_FACTORS } from '../../../schemas/factors.js';
import { rounded } from '../../wording.js';
import { checkCorrelations, stepsOf } from '../given.js';
import type { History } from '../history.js';
import { lagRows, lastLags, originOf, readLags } from '../lags.js';
import { type Calibration, MODEL, type Parameter, row } from '../parameters.js';
import { checkLength } from '../series.js';
import { sourceOf, withStatistics } from '../source.js';
import { checkStable } from '../stability.js';
import { checkViewable, interceptsUnder } from '../views.js';
import { estimate, periodsNeeded } from './estimate.js';
import { checkGiven, type Settings } from './given.js';
import { observe } from './observe.js';
import { impulseResponses } from './responses.js';
import { decayIn, indicesOf, namesOf, readVar, writeVar } from './table.js';

/** Diebold and Li's 0.0609 a month. */
const USUAL_DECAY = 0.7308;

/** The curvature's loading is greatest where decay times maturity is this. */
const PEAK = 1.7933;

/** The whole parameters table: from the `given` rows if there are any, and otherwise estimated from the history. */
export function calibrate(settings: Settings, history?: History, given?: Parameter[]): Calibration {
  checkViewable(settings.views, [settings.equity, ...settings.indices, ...CURVE_FACTORS]);
  if (given) checkGiven(settings, given);
  const decay = settings.decay ?? (given ? decayIn(given) : USUAL_DECAY);
  const source = sourceOf(history, given, (past) => fit(settings, decay, past));
  const steps = stepsOf(source.parameters, history);

  const fitted = readVar(settings, source.parameters);
  checkCorrelations(fitted.names, fitted.correlations);
  const { root, warnings } = checkStable(fitted, steps, source.isGiven);
  const system = { ...fitted, intercepts: interceptsUnder(fitted, viewsOf(settings, steps)) };
  const steadyState = steadyStateOf(system);
  const start = startOf(settings, decay, orderOf(system), steadyState, source.parameters, history);
  const rows = [
    ...writeVar(system),
    ...lagRows(system.names, start),
    ...system.names.map((name, i) => row(name, 'steady_state', steadyState[i])),
    row(MODEL, 'steps_per_year', steps),
    row(MODEL, 'decay', decay),
    row(MODEL, 'order', orderOf(system)),
    row(MODEL, 'largest_root', root),
  ];
  return {
    parameters: withStatistics(rows, source),
    warnings: [...warnings, ...source.warnings],
    tables: { impulse_responses: impulseResponses(system, steps) },
  };
}

function fit(settings: Settings, decay: number, history: History): Calibration {
  const { order = 1 } = settings;
  const names = namesOf(settings);
  checkLength(history, 1 + periodsNeeded(names.length, order === 'bic' ? 1 : order));
  const { series, curveError } = observe(settings, decay, history);
  return {
    parameters: [...estimate(names, series, order), row(MODEL, 'curve_error', curveError)],
    warnings: decayWarnings(settings, decay),
  };
}

/** The steady state that the study wants for each variable, if any. */
function viewsOf(settings: Settings, steps: number): (number | undefined)[] {
  const { views } = settings;
  return namesOf(settings).map((name) => {
    const [index] = indicesOf(settings).find(([, variable]) => variable === name) ?? [];
    if (index === undefined) return CURVE_FACTORS.includes(name) ? views[name] : undefined;
    return index in views ? Math.log1p(views[index]) / steps : undefined;
  });
}

function startOf(
  settings: Settings,
  decay: number,
  order: number,
  steady: Vector,
  rows: Parameter[],
  history?: History,
) {
  const origin = originOf(settings.start, history);
  if (typeof origin === 'string') return readLags(origin === 'given' ? rows : [], namesOf(settings), order, steady);
  checkLength(origin, order + 1);
  return lastLags(observe(settings, decay, origin).series, order);
}

function decayWarnings({ curve = {} }: Settings, decay: number): string[] {
  const maturities = Object.keys(curve).map(Number);
  const peak = PEAK / decay;
  if (peak >= Math.min(...maturities) && peak <= Math.max(...maturities)) return [];
  return [
    `A decay of ${decay} a year puts the curvature's peak at ${rounded(peak)} years, outside the maturities of ` +
      'market.curve, so the factors are poorly told apart. Check market.decay: 0.0609 a month is 0.7308 a year.',
  ];
}
