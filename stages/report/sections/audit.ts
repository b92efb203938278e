import { distinct } from '../page/charts.js';
import type { Edition, Listing } from '../page/edition.js';
import { count } from '../page/format.js';
import { list, paragraph, type Section, table } from '../page/html.js';

/** Puts strategies.2 before strategies.10. */
const sortKey = (key: string) => key.replace(/\d+$/, (digits) => digits.padStart(6, '0'));

/** Enough to tell two files apart. The manifest has them whole. */
const short = (hash: string) => hash.slice(0, 16);

export function audit(
  edition: Edition,
  version: string,
  settings: Listing,
  tables: { name: string; rows: number; hash: string }[],
): Section {
  const remarks = edition
    .rows('notes')
    .filter(({ kind, date }) => !date && !['warning', 'tail', 'hindsight'].includes(kind));
  return {
    title: 'Audit trail',
    body: [
      paragraph(
        `Made by Keelson ${version}. Beside this file, inputs/ holds all that is needed to run the study again, and manifest.json has the hashes of those files, the tables and the code. The command keelson verify checks them, and can recompute the tables.`,
      ),
      list(distinct(remarks.map(({ message }) => message))),
      table(
        { title: 'Published tables', reading: 'The hash is that of the Parquet file.' },
        ['Table', 'Rows', 'SHA-256 begins'],
        tables.map(({ name, rows, hash }) => [name, count(rows), short(hash)]),
      ),
      table(
        { title: 'Settings, with defaults filled in', prose: true },
        ['Key', 'Value'],
        Object.entries(settings).sort(([a], [b]) => (sortKey(a) < sortKey(b) ? -1 : 1)),
      ),
    ],
  };
}
