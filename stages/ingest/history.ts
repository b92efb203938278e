import { InputError } from '../../errors.js';
import type { History } from '../../finance/markets/history.js';
import type { Reading } from '../../formats/grid.js';
import { readTable } from '../../formats/read-table.js';
import { formatDate, formatMonth, MONTHS_IN, type Month, monthOf, periodEnd } from '../../schemas/calendar.js';
import { mapValues } from '../../schemas/records.js';
import type { RowOf } from '../../schemas/tables.js';
import { notesOn } from '../notes.js';
import { DATE_TITLES, datedRows } from './dated.js';
import { columnsOf, type DatedSheet, Series } from './series.js';

interface Settings {
  as_of?: string;
  history: {
    frequency: History['frequency'];
    from?: string;
    /** How each of the files is read. */
    tables: Reading[];
    series: Record<string, Series['recipe']>;
  };
}

/** Aligns the series on the calendar, from `from` to `as_of`. */
export default async function ingestHistory(
  { as_of, history: settings }: Settings,
  { files }: { files: Uint8Array[] },
  paths: string[],
) {
  const { frequency } = settings;
  const columns = Object.entries(settings.series).flatMap(([name, recipe]) =>
    columnsOf(recipe).map((column) => ({ ...column, key: `history.series.${name}` })),
  );
  const tables: DatedSheet[] = [];
  for (const [i, reading] of settings.tables.entries()) {
    const own = columns.filter(({ table }) => table === i);
    const titles = own.map(({ column }) => column);
    const sheet = await readTable(files[i], paths[i], reading, [...titles, ...DATE_TITLES]);
    const values = own.map(({ column, key }) => sheet.column(column, key));
    tables.push({ sheet, rows: datedRows(sheet, frequency, values) });
  }
  const sources = mapValues(
    settings.series,
    (recipe, name) => new Series(name, recipe, tables, frequency, as_of ? monthOf(as_of) : undefined),
  );

  const { first, last, limits } = spanOf(Object.values(sources), settings, as_of);
  const step = MONTHS_IN[frequency];
  const months = Array.from({ length: (last - first) / step + 1 }, (_, i) => first + i * step);
  const series = mapValues(sources, (source) => Float64Array.from(months, (month) => valueAt(source, month, first)));
  const history: History = { frequency, months, series };
  const rows = Object.entries(series).flatMap(([name, values]) =>
    months.map((month, i): RowOf<'history'> => ({ date: formatDate(month), series: name, value: values[i] })),
  );
  const notes = Object.values(sources).flatMap((source) => {
    const read = new Set(columnsOf(source.recipe).flatMap(({ table }) => tables[table].sheet.warnings.splice(0)));
    const warnings = [...read, ...source.warnings.values(), ...doubtsAbout(source, series[source.name], months)];
    return notesOn(`history.series.${source.name}`, warnings);
  });
  // Within one file the ends are plain to see.
  if (tables.length > 1) notes.push(...notesOn('history', limits));
  return { history, span: { first, last }, rows, notes };
}

function spanOf(sources: Series[], { from, frequency }: Settings['history'], asOf?: string) {
  const all = sources.map(({ name, place, periods }) => {
    const months = [...periods.keys()];
    return { name, place, first: months[0], last: months[months.length - 1] };
  });
  const latestStart = all.reduce((a, b) => (b.first > a.first ? b : a));
  const earliestEnd = all.reduce((a, b) => (b.last < a.last ? b : a));
  const first = from ? periodEnd(monthOf(from), frequency) : latestStart.first;
  const last = asOf ? monthOf(asOf) : earliestEnd.last;
  const [start, end] = [formatMonth(latestStart.first), formatMonth(earliestEnd.last)];
  if (first < latestStart.first) {
    throw new InputError(
      `${latestStart.place} starts in ${start}, after ${from}. Set history.from to ${start} or later.`,
    );
  }
  if (last > earliestEnd.last) {
    throw new InputError(
      `${earliestEnd.place} ends in ${end}, before ${asOf}. Add the missing rows, or set as_of to ${end}.`,
    );
  }
  if (first > last) {
    throw new InputError(
      `The history would start in ${formatMonth(first)} (${from ? 'history.from' : `where ${latestStart.name} starts`}) ` +
        `and end in ${formatMonth(last)} (${asOf ? 'as_of' : `where ${earliestEnd.name} ends`}). Change one of the two.`,
    );
  }
  const limits: string[] = [];
  if (!from && all.some((other) => other.first < first))
    limits.push(
      `it starts in ${start} with ${latestStart.name}, though others start earlier. Set history.from to confirm.`,
    );
  if (!asOf && all.some((other) => other.last > last))
    limits.push(`it ends in ${end} with ${earliestEnd.name}, though others go on. Update that series, or set as_of.`);
  return { first, last, limits };
}

function valueAt(source: Series, month: Month, first: Month): number {
  const value = source.periods.get(month)?.value(first);
  if (value === undefined) throw source.gap(month);
  const fault = source.faultIn(value);
  if (fault) throw new InputError(`${source.place} is ${value} in ${formatMonth(month)}, ${fault}`);
  return value;
}

/** Sizes that are possible, but likelier to come from the wrong unit. */
function* doubtsAbout({ recipe: { kind, unit }, returns }: Series, values: Float64Array, months: Month[]) {
  const sizes = (numbers: ArrayLike<number>) => Float64Array.from(numbers, Math.abs).sort();
  const percent = (value: number) => `${Number((100 * value).toPrecision(3))}%`;
  const [what, own] = returns.length > 0 ? ['return', sizes(returns)] : ['rate', sizes(kind === 'rate' ? values : [])];
  const [median, largest] = [own[own.length >> 1], own[own.length - 1]];
  if (median > 0.2) {
    const remedy = unit === 'percent' ? 'Check its column.' : 'If it is in per cent, add `unit: percent`.';
    yield `its typical ${what} is ${percent(median)}. ${remedy}`;
  }
  if (unit === 'percent' && own.length >= 12 && largest < 0.002)
    yield `its largest ${what} is ${percent(largest)}. If it is in decimals, remove \`unit: percent\`.`;
  if (kind !== 'index') return;
  const jump = values.findIndex((value, i) => Math.abs(Math.log(value / values[i - 1])) > Math.log(5));
  if (jump > 0) {
    yield `it goes from ${values[jump - 1]} to ${values[jump]} in ${formatMonth(months[jump])}. Check that cell, and that these are levels.`;
  }
}
