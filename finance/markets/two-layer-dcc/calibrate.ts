import { steadyStateOf } from '../../../numerics/long-run.js';
import type { Matrix } from '../../../numerics/matrix.js';
import { formatDate } from '../../../schemas/calendar.js';
import { variableOf } from '../../../schemas/equations.js';
import type { RowOf } from '../../../schemas/tables.js';
import { stepsOf } from '../given.js';
import type { History } from '../history.js';
import { lagRows, lastLags, originOf, readLags } from '../lags.js';
import { type Calibration, MODEL, type Parameter, row } from '../parameters.js';
import { checkLength } from '../series.js';
import { sourceOf, withStatistics } from '../source.js';
import { checkStable } from '../stability.js';
import { checkViewable } from '../views.js';
import { estimate } from './estimate.js';
import { filterRisk } from './filter.js';
import { checkGiven } from './given.js';
import { growthRows, longRunVariancesOf, withViews } from './long-run.js';
import { observe } from './observe.js';
import { autoregressionOf, longestLag, longRunRisk, namesOf, type Risk, type Settings, type System } from './system.js';
import { readRisk, readSystem, writeSystem } from './table.js';

/** The whole parameters table: from the `given` rows if there are any, and otherwise estimated from the history. */
export function calibrate(settings: Settings, history?: History, given?: Parameter[]): Calibration {
  const [names, order] = [namesOf(settings), longestLag(settings)];
  checkViewable(settings.views, names);
  if (given) checkGiven(settings, given);
  const source = sourceOf(history, given, (past) => estimate(settings, past));

  const read = { ...readSystem(settings, source.parameters), stepsPerYear: stepsOf(source.parameters, history) };
  const fitted = settings.correlation === 'constant' ? heldConstant(read) : read;
  const { root, warnings } = checkStable(autoregressionOf(settings, fitted), fitted.stepsPerYear, source.isGiven);
  const variances = longRunVariancesOf(settings, fitted);
  const system = withViews(settings, fitted, variances);
  const steadyState = steadyStateOf(autoregressionOf(settings, system));

  if (history) checkLength(history, order + 2);
  // Views are about the future, so the past's residuals are those of the system without them.
  const path = history ? filterRisk(settings, fitted, observe(settings, history)) : [];
  const origin = originOf(settings.start, history);
  const known = origin === 'given' ? source.parameters : [];
  const [lags, risk]: [Matrix, Risk] =
    typeof origin === 'string'
      ? [readLags(known, names, order, steadyState), readRisk(settings, system, known)]
      : [lastLags(observe(settings, origin), order), path[path.length - 1]];

  const rows = [
    ...writeSystem(settings, system, settings.correlation === 'constant' ? longRunRisk(system) : risk),
    ...lagRows(names, lags),
    ...names.map((name, i) => row(name, 'steady_state', steadyState[i])),
    ...growthRows(settings, steadyState, variances, system.stepsPerYear),
    row(MODEL, 'largest_root', root),
  ];
  return {
    parameters: withStatistics(rows, source),
    warnings: [...source.warnings, ...warnings],
    tables: { correlations: history ? correlationPath(settings, path, history) : [] },
  };
}

const heldConstant = (system: System): System => ({
  ...system,
  garch: system.garch.map(({ sd }) => ({ sd, arch: 0, asymmetry: 0, garch: 0 })),
  dcc: { ...system.dcc, alpha: 0, beta: 0 },
});

/** The returns' correlations for the step after each date. */
function correlationPath({ returns }: Settings, path: Risk[], { months }: History): RowOf<'correlations'>[] {
  const names = returns.map(variableOf);
  const dates = months.slice(-path.length).map(formatDate);
  return names.flatMap((factor, i) =>
    names
      .slice(0, i)
      .flatMap((other, j) =>
        path.map(({ q }, t) => ({ date: dates[t], factor, other, value: q[i][j] / Math.sqrt(q[i][i] * q[j][j]) })),
      ),
  );
}
