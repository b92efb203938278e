import { utils, write } from '@e965/xlsx';
import { history as schema } from '../../schemas/history.js';
import ingestCashFlows from '../../stages/ingest/cash-flows.js';
import ingestHistory from '../../stages/ingest/history.js';
import ingestLifeTable from '../../stages/ingest/life-table.js';
import ingestMembers from '../../stages/ingest/members.js';
import type { Series } from '../../stages/ingest/series.js';
import ingestTree from '../../stages/ingest/tree.js';
import { recipesOf } from '../../stages/plan/recipes.js';

/** The ingest tasks, called as the planner would call them. */
export type Content = string | Uint8Array;

const bytes = (content: Content) => Buffer.from(content);

export function history(
  section: object,
  files: Record<string, Content>,
  kind?: Series['recipe']['kind'],
  as_of?: string,
) {
  const settings = schema.parse(section);
  const { series, tables } = recipesOf(settings);
  for (const recipe of Object.values(series)) Object.assign(recipe, { kind });
  return ingestHistory(
    { as_of, history: { ...settings, series, tables: tables.map(({ reading }) => reading) } },
    { files: tables.map(({ path }) => bytes(files[path])) },
    tables.map(({ path }) => path),
  );
}

/** The series x of a.csv, by month. */
export async function series(content: Content, x: object = {}, more: object = {}): Promise<Record<string, number>> {
  const { rows } = await history({ file: 'a.csv', series: { x }, ...more }, { 'a.csv': content });
  return Object.fromEntries(rows.map(({ date, value }) => [date.slice(0, 7), value]));
}

export const members = (content: Content, reading = {}) =>
  ingestMembers({ reading }, { file: bytes(content) }, 'members.csv');

export const lifeTable = (contents: Content[], reading = {}) =>
  ingestLifeTable({ readings: [reading, reading] }, { files: contents.map(bytes) }, ['life.csv', 'women.csv']);

export async function cashFlows(content: Content, year?: number, reading = {}) {
  const settings = { liabilities: { scale: 1 }, year, reading };
  const { schedule, notes } = await ingestCashFlows(settings, { file: bytes(content) }, 'flows.csv');
  return { claims: Array.from({ length: schedule.years }, (_, i) => schedule.payments[i * schedule.years]), notes };
}

export const tree = (content: Content, reading = {}) => ingestTree({ reading }, { file: bytes(content) }, 'tree.csv');

export function workbook(sheets: Record<string, unknown[][]>, bookType: 'xlsx' | 'xls' = 'xlsx', date1904 = false) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  book.Workbook = { WBProps: { date1904 } };
  return write(book, { type: 'buffer', bookType }) as Buffer;
}
