import type { LognormalSettings } from '../../../schemas/market.js';
import { recordOf } from '../../../schemas/records.js';
import { checkCorrelations, checkRows, correlationTerms, DECIMAL, keepErrors, nothingToFit } from '../given.js';
import type { History } from '../history.js';
import { type Calibration, findRow, MODEL, type Parameter, readerOf, row } from '../parameters.js';
import { ratesOf } from '../series.js';
import { estimate } from './estimate.js';
import { namesOf, ROUNDING, readMarket, writeMarket } from './table.js';

type Settings = Omit<LognormalSettings, 'parameters'>;

/** The whole parameters table: from the `given` rows if there are any, and otherwise estimated from the history. */
export function calibrate(settings: Settings, history?: History, given?: Parameter[]): Calibration {
  if (given) checkGiven(settings, given);
  const source = given ?? (history && estimate(namesOf(settings), history));
  if (!source) throw nothingToFit();

  const rows = [...overrides(settings, history, source), ...source];
  const market = readMarket(settings, rows);
  checkCorrelations(settings.indices, readerOf(rows).correlations(settings.indices));
  // Only the liability may follow wholly from the others: that is a complete market.
  checkCorrelations(market.names, market.correlations, ROUNDING);
  const observations = given ? undefined : findRow(source, MODEL, 'observations');
  return { parameters: keepErrors(writeMarket(settings, market), rows).concat(observations ?? []), warnings: [] };
}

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

function checkGiven(settings: Settings, given: Parameter[]): void {
  const names = namesOf(settings);
  const terms = {
    [settings.short_rate]: ['start'],
    ...recordOf(names, () => ['drift', 'volatility', ...correlationTerms(names)]),
    [MODEL]: ['observations'],
  };
  checkRows(given, terms, ({ factor, term, value }) => {
    if (term === 'volatility' && factor === settings.liability && value < 0) return 'zero or more';
    if (term === 'volatility' && factor !== settings.liability && value <= 0) return 'positive';
    return ['start', 'drift', 'volatility'].includes(term) && Math.abs(value) > (term === 'start' ? 1 : 2)
      ? DECIMAL
      : undefined;
  });
}
