import { canonicalJson } from '../../engine/hash.js';
import { InputError } from '../../errors.js';
import type { Reading } from '../../formats/grid.js';
import type { HistorySettings, SeriesSettings, Term } from '../../schemas/history.js';
import { READING } from '../../schemas/input.js';
import { mapValues, pick } from '../../schemas/records.js';
import type { Recipe } from '../ingest/series.js';

type Located = Reading & { file?: string };

/** Each series' recipe, and the distinct tables that they read. One that names its own file inherits no way to read it. */
export function recipesOf(history: HistorySettings) {
  const tables = new Map<string, { path: string; reading: Reading }>();
  const located = (given: object): Located => pick(given as Record<string, unknown>, ['file', ...Object.keys(READING)]);

  function resolve(term: Term, above: Located, name: string, inherited?: Recipe['unit'], title?: string): Recipe {
    const given: SeriesSettings = typeof term === 'string' ? { column: term } : term;
    const source = given.file && given.file !== above.file ? located(given) : { ...above, ...located(given) };
    const { values, sample, times, yearly_dividends, unit = inherited, column = title } = given;
    const dividends = yearly_dividends ? resolve(yearly_dividends, source, name) : undefined;
    const shared = { unit, values, sample, times, dividends };
    for (const combine of ['sum', 'product', 'ratio'] as const) {
      const terms = given[combine]?.map((own) => resolve(own, source, name, combine === 'sum' ? unit : undefined));
      if (terms) return { ...shared, combine, terms };
    }
    if (column === undefined) throw new InputError(`history.series.${name} has a term with no \`column\`. Add it.`);
    const { file, ...reading } = source;
    const key = canonicalJson(source);
    tables.set(key, { path: file as string, reading });
    return { ...shared, column, table: [...tables.keys()].indexOf(key) };
  }

  // In the order of their names, so that the order of the study's keys changes no setting.
  const sorted = Object.fromEntries(Object.entries(history.series).sort(([a], [b]) => (a < b ? -1 : 1)));
  const series = mapValues(sorted, (given, name) => resolve(given, located(history), name, undefined, name));
  return { series, tables: [...tables.values()] };
}
