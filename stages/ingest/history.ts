import { InputError } from '../../errors.js';
import type { History } from '../../finance/markets/history.js';
import { readCsv } from '../../formats/read-csv.js';
import type { Sheet } from '../../formats/sheet.js';
import { formatDate, formatMonth, MONTHS_IN, type Month, monthOf, periodEnd } from '../../schemas/calendar.js';
import type { FactorKind } from '../../schemas/factors.js';
import { mapValues } from '../../schemas/records.js';
import type { RowOf } from '../../schemas/tables.js';
import { rowsByPeriod } from './dated.js';

interface SeriesSettings {
  column: string;
  unit: 'percent' | 'decimal';
  /** What the market takes it for, if it uses it. */
  kind?: FactorKind;
}

interface Settings {
  as_of?: string;
  history: { frequency: History['frequency']; from?: string; series: Record<string, SeriesSettings> };
}

/** A series in its file. */
interface Located extends SeriesSettings {
  name: string;
  sheet: Sheet;
  position: number;
  /** The row of each period that has a value. */
  rows: Map<Month, number>;
  first: Month;
  last: Month;
}

/** Aligns the series on the calendar, from `from` to `as_of`. `files` and `paths` are by series. */
export default function ingestHistory(
  { as_of, history: settings }: Settings,
  { files }: { files: Record<string, Uint8Array> },
  paths: Record<string, string>,
) {
  const { frequency } = settings;
  const sheets = new Map<string, { sheet: Sheet; periods: Map<Month, number[]> }>();
  const located = mapValues(settings.series, (series, name) => {
    const sheet = sheets.get(paths[name])?.sheet ?? readCsv(files[name], paths[name]);
    const periods = sheets.get(paths[name])?.periods ?? rowsByPeriod(sheet, frequency);
    sheets.set(paths[name], { sheet, periods });
    return locate(name, series, sheet, periods);
  });

  const { first, last } = spanOf(Object.values(located), settings, as_of);
  const step = MONTHS_IN[frequency];
  const months = Array.from({ length: (last - first) / step + 1 }, (_, i) => first + i * step);
  const series = mapValues(located, (source) => Float64Array.from(months, (month) => valueAt(source, month)));
  const history: History = { frequency, months, series };
  const rows = Object.entries(series).flatMap(([name, values]) =>
    months.map((month, i): RowOf<'history'> => ({ date: formatDate(month), series: name, value: values[i] })),
  );
  return { history, span: { first, last }, rows };
}

function locate(name: string, series: SeriesSettings, sheet: Sheet, periods: Map<Month, number[]>): Located {
  const position = sheet.column(series.column);
  const rows = new Map<Month, number>();
  for (const [month, candidates] of periods) {
    const row = candidates.find((candidate) => sheet.text(candidate, position) !== '');
    if (row !== undefined) rows.set(month, row);
  }
  if (rows.size === 0)
    throw new InputError(`${sheet.file}: column "${series.column}" is empty. Fill it, or name another.`);
  return { ...series, name, sheet, position, rows, first: Math.min(...rows.keys()), last: Math.max(...rows.keys()) };
}

function spanOf(
  all: Located[],
  { from, frequency }: Settings['history'],
  asOf?: string,
): { first: Month; last: Month } {
  const latestStart = all.reduce((a, b) => (b.first > a.first ? b : a));
  const earliestEnd = all.reduce((a, b) => (b.last < a.last ? b : a));
  const first = from ? periodEnd(monthOf(from), frequency) : latestStart.first;
  const last = asOf ? monthOf(asOf) : earliestEnd.last;
  const column = ({ sheet, column }: Located) => `${sheet.file}: column "${column}"`;
  if (first < latestStart.first) {
    const start = formatMonth(latestStart.first);
    throw new InputError(
      `${column(latestStart)} starts in ${start}, after ${from}. Set history.from to ${start} or later.`,
    );
  }
  if (last > earliestEnd.last) {
    const end = formatMonth(earliestEnd.last);
    throw new InputError(
      `${column(earliestEnd)} ends in ${end}, before ${asOf}. Add the missing rows, or set as_of to ${end}.`,
    );
  }
  if (first <= last) return { first, last };
  throw new InputError(
    `The history would start in ${formatMonth(first)} (${from ? 'history.from' : `where ${latestStart.name} starts`}) ` +
      `and end in ${formatMonth(last)} (${asOf ? 'as_of' : `where ${earliestEnd.name} ends`}). Change one of the two.`,
  );
}

/** Nothing is ever filled in: a gap is the user's to close. */
function valueAt({ name, sheet, column, position, rows, unit, kind }: Located, month: Month): number {
  const row = rows.get(month);
  if (row === undefined) {
    throw new InputError(
      `${sheet.file}: column "${column}" has no value for ${formatMonth(month)}. ` +
        'Add it, or set history.from after the gap; if the file is quarterly, set history.frequency to quarter.',
    );
  }
  const value = sheet.number(row, position, unit === 'percent' ? -2 : 0);
  const found = `${formatMonth(month)} has ${sheet.text(row, position)}`;
  if (kind === 'index' && value <= 0) {
    throw sheet.fault(row, position, `${found}, but an index level must be positive. Give levels, not returns.`);
  }
  if (kind === 'rate' && Math.abs(value) > 1) {
    const remedy = unit === 'percent' ? 'Correct the cell.' : `Add \`unit: percent\` to history.series.${name}.`;
    throw sheet.fault(row, position, `${found}, which is a rate beyond 100% a year. ${remedy}`);
  }
  return value;
}
