import type { Outputs, Ref } from '../../engine/graph.js';
import type { Schedule } from '../../finance/liabilities/schedule.js';
import type { History } from '../../finance/markets/history.js';
import type { MarketModel } from '../../finance/markets/index.js';
import { formatMonth, type Month } from '../../schemas/calendar.js';
import { offerOf, seriesOf } from '../../schemas/factors.js';
import type { LiabilitySettings } from '../../schemas/liabilities.js';
import type { MarketSettings } from '../../schemas/market.js';
import { mapValues } from '../../schemas/records.js';
import type { Study } from '../../schemas/study.js';
import type { RowOf } from '../../schemas/tables.js';
import type { Scope } from './scope.js';

export interface PlannedHistory {
  ref: Ref<History>;
  first: Month;
  last: Month;
}

export async function planHistory(
  scope: Scope,
  { history, market, as_of }: Study,
): Promise<PlannedHistory | undefined> {
  if (!history) return undefined;
  const factors = market ? seriesOf(market) : [];
  const series = mapValues(history.series, ({ column, unit }, name) => ({
    column: column ?? name,
    unit,
    kind: factors.find((factor) => factor.name === name)?.kind,
  }));
  const paths = mapValues(history.series, ({ file }) => (file ?? history.file) as string);
  const ingested = scope.add(
    'ingest/history',
    scope.at('ingest', 'history'),
    { as_of, history: { frequency: history.frequency, from: history.from, series } },
    { files: mapValues(paths, (path) => scope.file(path)) },
    paths,
  );
  scope.publish('history', ingested('rows'));
  return { ref: ingested('history'), ...(await scope.read(ingested('span'))) };
}

export function planSlices(
  scope: Scope,
  market: MarketSettings,
  history: PlannedHistory,
  dates: Month[],
): (date: Month) => Ref<History> {
  const settings = { factors: seriesOf(market).map(({ name }) => name), dates: dates.map(formatMonth) };
  const slices = scope.add('ingest/slices', scope.at('ingest', 'history of the factors'), settings, {
    history: history.ref,
  });
  return (date) => slices(formatMonth(date));
}

/** One fit, on the history up to a date. */
export function planFit(
  scope: Scope,
  { parameters: path, ...market }: MarketSettings,
  slice?: { history: Ref<History>; date: Month },
): Outputs<{ model: MarketModel; notes: RowOf<'notes'>[] }> {
  const given = path
    ? scope.add('ingest/parameters', scope.at('ingest', 'given parameters'), {}, { file: scope.file(path) }, path)
    : undefined;
  // Leaving out a period that has not yet happened must not disturb this date's key.
  const end = slice ? formatMonth(slice.date) : '';
  if ('exclude' in market) {
    market.exclude = market.exclude
      .filter(({ from }) => from <= end)
      .map((period) => (period.to <= end ? period : { ...period, to: end }));
  }
  const inputs = { history: slice?.history, given: given?.('parameters') };
  const fit = scope.add('estimate/fit', scope.at('estimate', 'market model'), { market }, inputs);
  scope.publish('parameters', fit('rows'));
  scope.publish('notes', fit('notes'));
  for (const table of offerOf(market).tables ?? []) scope.publish(table, fit(table));
  return fit as Outputs<{ model: MarketModel; notes: RowOf<'notes'>[] }>;
}

export function planSchedule(scope: Scope, liabilities: LiabilitySettings, mortalityChange = 0): Ref<Schedule> {
  const { members, mortality = '', cash_flows: flows, scale, retirement, max_age } = liabilities;
  if (flows) {
    const place = scope.at('ingest', 'cash flows');
    return scope.add(
      'ingest/cash-flows',
      place,
      { liabilities: { scale } },
      { file: scope.file(flows) },
      flows,
    )('schedule');
  }
  if (!members)
    return scope.add('ingest/outstanding', scope.at('ingest', 'liability'), { liabilities: { scale } }, {})('schedule');
  const cohorts = scope.add(
    'ingest/members',
    scope.at('ingest', 'members'),
    {},
    { file: scope.file(members) },
    members,
  );
  const table = scope.add(
    'ingest/life-table',
    scope.at('ingest', 'life table'),
    {},
    { file: scope.file(mortality) },
    mortality,
  );
  return scope.add(
    'ingest/schedule',
    scope.at('ingest', 'expected pensions'),
    { liabilities: { scale, retirement, max_age, mortalityFactor: 1 + mortalityChange } },
    { members: cohorts('cohorts'), mortality: table('table') },
  )('schedule');
}
