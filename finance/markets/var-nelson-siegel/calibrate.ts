import { orderOf } from '../../../numerics/autoregression.js';
import { loadingsOf } from '../../../numerics/loadings.js';
import { responsesTo, steadyStateOf } from '../../../numerics/long-run.js';
import type { Vector } from '../../../numerics/matrix.js';
import { CURVE_FACTORS } from '../../../schemas/factors.js';
import type { RowOf } from '../../../schemas/tables.js';
import { checkCorrelations, keepErrors, nothingToFit, stepsOf } from '../given.js';
import type { History } from '../history.js';
import { lagRows, lastLags, readLags } from '../lags.js';
import { type Calibration, findRow, MODEL, type Parameter, row } from '../parameters.js';
import { checkStable, checkViewable, interceptsUnder, originOf } from '../regressions.js';
import { checkLength } from '../series.js';
import { rounded } from '../wording.js';
import { estimate, observe, periodsNeeded } from './estimate.js';
import { checkGiven, type Settings } from './given.js';
import { decayIn, indicesOf, namesOf, readVar, type Var, writeVar } from './table.js';

/** Diebold and Li's 0.0609 a month. */
const USUAL_DECAY = 0.7308;

/** The curvature's loading is greatest where decay times maturity is this. */
const PEAK = 1.7933;

const RESPONSE_YEARS = 10;

/** The whole parameters table: from the `given` rows if there are any, and otherwise estimated from the history. */
export function calibrate(settings: Settings, history?: History, given?: Parameter[]): Calibration {
  checkViewable(settings.views, [settings.equity, ...settings.indices, ...CURVE_FACTORS]);
  if (given) checkGiven(settings, given);
  const decay = settings.decay ?? (given ? decayIn(given) : USUAL_DECAY);
  const source = given ?? fit(settings, decay, history);
  const steps = stepsOf(source, history);

  const fitted = readVar(settings, source);
  checkCorrelations(fitted.names, fitted.correlations);
  const { root, warnings } = checkStable(fitted, steps, given !== undefined);
  const system = { ...fitted, intercepts: interceptsUnder(fitted, viewsOf(settings, steps)) };
  const steadyState = steadyStateOf(system);
  const rows = [
    ...writeVar(system),
    ...lagRows(system.names, startOf(settings, decay, orderOf(system), steadyState, source, history)),
    ...system.names.map((name, i) => row(name, 'steady_state', steadyState[i])),
    row(MODEL, 'steps_per_year', steps),
    row(MODEL, 'decay', decay),
    row(MODEL, 'order', orderOf(system)),
    row(MODEL, 'largest_root', root),
  ];
  const statistics = given ? [] : source.filter(({ factor, term }) => !findRow(rows, factor, term));
  return {
    parameters: [...keepErrors(rows, source), ...statistics],
    warnings: given ? warnings : [...warnings, ...decayWarnings(settings, decay)],
    tables: { impulse_responses: impulseResponses(system, steps) },
  };
}

function fit(settings: Settings, decay: number, history?: History): Parameter[] {
  if (!history) throw nothingToFit();
  const { order = 1 } = settings;
  const names = namesOf(settings);
  checkLength(history, 1 + periodsNeeded(names.length, order === 'bic' ? 1 : order));
  const { series, curveError } = observe(settings, decay, history);
  return [...estimate(names, series, order), row(MODEL, 'curve_error', curveError)];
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

/** The response to a shock of one standard deviation, made orthogonal to those of the variables before it. */
function impulseResponses(system: Var, steps: number): RowOf<'impulse_responses'>[] {
  const { names, deviations, correlations } = system;
  const loadings = loadingsOf(correlations);
  return names.flatMap((shock, j) => {
    const innovation = deviations.map((deviation, i) => deviation * loadings[i][j]);
    const path = responsesTo(system, innovation, RESPONSE_YEARS * steps);
    return names.flatMap((factor, i) =>
      path.map((values, t) => ({ shock, factor, time: t / steps, value: values[i] })),
    );
  });
}
