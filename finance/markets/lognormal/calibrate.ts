import type { LognormalSettings } from '../../../schemas/market.js';
import { checkCorrelations } from '../given.js';
import type { History } from '../history.js';
import { type Calibration, type Parameter, readerOf, row } from '../parameters.js';
import { ratesOf } from '../series.js';
import { sourceOf, withStatistics } from '../source.js';
import { estimate } from './estimate.js';
import { checkGiven } from './given.js';
import { namesOf, ROUNDING, readMarket, writeMarket } from './table.js';

type Settings = Omit<LognormalSettings, 'parameters'>;

/** The whole parameters table: from the `given` rows if there are any, and otherwise estimated from the history. */
export function calibrate(settings: Settings, history?: History, given?: Parameter[]): Calibration {
  if (given) checkGiven(settings, given);
  const source = sourceOf(history, given, (past) => estimate(namesOf(settings), past));
  const rows = [...overrides(settings, history, source.parameters), ...source.parameters];
  const market = readMarket(settings, rows);
  checkCorrelations(settings.indices, readerOf(rows).correlations(settings.indices));
  // Only the liability may follow wholly from the others: that is a complete market.
  checkCorrelations(market.names, market.correlations, ROUNDING);
  return { parameters: withStatistics(writeMarket(settings, market), source), warnings: source.warnings };
}

/** What the views and the history imply. These go first, because the first of two rows is the one that is read. */
function overrides(settings: Settings, history: History | undefined, source: Parameter[]): Parameter[] {
  const { short_rate, views } = settings;
  const rate = views[short_rate] ?? (history && ratesOf(history, short_rate).at(-1));
  const drifts = namesOf(settings)
    .filter((name) => name in views)
    .map((name) =>
      row(name, 'drift', Math.log1p(views[name]) + readerOf(source).required(name, 'volatility') ** 2 / 2),
    );
  return rate === undefined ? drifts : [row(short_rate, 'start', rate), ...drifts];
}
