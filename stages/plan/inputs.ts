import { basename } from 'node:path';
import type { Outputs, Ref } from '../../engine/graph.js';
import type { Schedule } from '../../finance/liabilities/schedule.js';
import type { History } from '../../finance/markets/history.js';
import type { MarketModel } from '../../finance/markets/index.js';
import { formatMonth, type Month } from '../../schemas/calendar.js';
import { offerOf, seriesOf } from '../../schemas/factors.js';
import { type Input, pathOf, readingOf } from '../../schemas/input.js';
import type { LiabilitySettings } from '../../schemas/liabilities.js';
import type { MarketSettings } from '../../schemas/market.js';
import { mapValues } from '../../schemas/records.js';
import type { Study } from '../../schemas/study.js';
import type { RowOf } from '../../schemas/tables.js';
import { recipesOf } from './recipes.js';
import type { Scope } from './scope.js';

export interface PlannedHistory {
  ref: Ref<History>;
  first: Month;
  last: Month;
}

/** The settings, the input and the hint of a task that reads one file. */
export const fromFile = <T extends Exclude<Input, string>>(scope: Scope, given: string | T) =>
  [{ reading: readingOf(given) }, { file: scope.file(pathOf(given)) }, pathOf(given)] as const;

export async function planHistory(
  scope: Scope,
  { history, market, as_of }: Study,
): Promise<PlannedHistory | undefined> {
  if (!history) return undefined;
  const factors = market ? seriesOf(market) : [];
  const { series: recipes, tables } = recipesOf(history);
  const series = mapValues(recipes, (recipe, name) => ({
    ...recipe,
    kind: factors.find((factor) => factor.name === name)?.kind,
  }));
  const paths = tables.map(({ path }) => path);
  const ingested = scope.add(
    'ingest/history',
    scope.at('ingest', 'history'),
    {
      as_of,
      history: {
        frequency: history.frequency,
        from: history.from,
        series,
        tables: tables.map(({ reading }) => reading),
      },
    },
    { files: paths.map((path) => scope.file(path)) },
    paths,
  );
  scope.publish('history', ingested('rows'));
  scope.publish('notes', ingested('notes'));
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
    ? scope.add('ingest/parameters', scope.at('ingest', 'given parameters'), ...fromFile(scope, path))
    : undefined;
  if (given) scope.publish('notes', given('notes'));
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

/** A cohort table may look like a period table in all but its name, such as CohLifeTables_M.csv. */
const hasCohortName = (path: string) => /cohort|cohlife|birth/i.test(basename(path)) || undefined;

/** `date` is the month of the valuation, from which files by calendar year are counted. */
export function planSchedule(
  scope: Scope,
  liabilities: LiabilitySettings,
  date: string | undefined,
  mortalityChange = 0,
): Ref<Schedule> {
  const { members, mortality = '', cash_flows: flows, scale, retirement, max_age } = liabilities;
  const year = date === undefined ? undefined : Number(date.slice(0, 4));
  if (flows) {
    const [settings, file, path] = fromFile(scope, flows);
    const place = scope.at('ingest', 'cash flows');
    const read = scope.add('ingest/cash-flows', place, { ...settings, liabilities: { scale }, year }, file, path);
    scope.publish('notes', read('notes'));
    return read('schedule');
  }
  if (!members)
    return scope.add('ingest/outstanding', scope.at('ingest', 'liability'), { liabilities: { scale } }, {})('schedule');
  const cohorts = scope.add('ingest/members', scope.at('ingest', 'members'), ...fromFile(scope, members));
  const tables =
    typeof mortality === 'object' && 'male' in mortality ? [mortality.male, mortality.female] : [mortality];
  const table = scope.add(
    'ingest/life-table',
    scope.at('ingest', 'life table'),
    { readings: tables.map((given) => ({ ...readingOf(given), cohortName: hasCohortName(pathOf(given)) })) },
    { files: tables.map((given) => scope.file(pathOf(given))) },
    tables.map(pathOf),
  );
  scope.publish('notes', cohorts('notes'));
  scope.publish('notes', table('notes'));
  return scope.add(
    'ingest/schedule',
    scope.at('ingest', 'expected pensions'),
    { liabilities: { scale, retirement, max_age, mortalityFactor: 1 + mortalityChange, year } },
    { members: cohorts('cohorts'), mortality: table('table') },
  )('schedule');
}
