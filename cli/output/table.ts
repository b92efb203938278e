import { suggest } from '../../errors.js';
import type { listTables } from '../../stages/commands/show.js';
import { columns } from './format.js';

type Table = ReturnType<typeof listTables>;

const MAX_CHOICES = 30;

export function tableText(table: Table): string[] {
  // The study and its date are the same on every row.
  const names = Object.keys(table.columns).filter((name) => name !== 'study' && name !== 'as_of');
  const cell = (value: string | number | null) =>
    `${typeof value === 'number' ? Number(value.toPrecision(6)) : (value ?? '')}`;
  return columns([names, ...table.rows.map((row) => names.map((name) => cell(row[name])))], '');
}

/** Why no row of a table meets every `column=value`. */
export function noRowsText({ rows }: Table, where: readonly string[]): string {
  for (const condition of where) {
    const [column] = condition.split('=');
    const wanted = condition.slice(column.length + 1);
    const values = [...new Set(rows.map((row) => `${row[column] ?? ''}`))];
    if (values.includes(wanted)) continue;
    const hint = suggest(wanted, values);
    const isTooLong = values.length > MAX_CHOICES && hint.startsWith('Choose');
    return `No row has ${condition}. ${isTooLong ? `Its values look like "${values[0]}".` : hint}`;
  }
  return `No row has all of ${where.join(', ')}.`;
}
