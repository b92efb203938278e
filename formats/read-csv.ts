import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../errors.js';
import { Sheet } from './sheet.js';
import { decodeText } from './text.js';

/** A header and its rows, separated by commas, semicolons or tabs. Lines that start with # are comments. */
export function readCsv(bytes: Uint8Array, file: string): Sheet {
  const [header, ...rows] = parseRows(decodeText(bytes, file), file);
  if (rows.length === 0) throw new InputError(`${file} has no rows of data. Give it a header and at least one row.`);
  const width = header.cells.findLastIndex((cell) => cell !== '') + 1;
  for (const { line, cells } of rows) {
    if (cells.length >= width && cells.slice(width).every((cell) => cell === '')) continue;
    const remedy =
      line === rows[0].line && cells.length > width
        ? `If line ${header.line} is a title, remove it or start it with #. Otherwise give`
        : 'Give';
    throw new InputError(
      `${file}:${line}: the row has ${cells.length} cells, and the header on line ${header.line} has ${width}. ` +
        `${remedy} each row one cell for each column, and quote any cell that holds the separator.`,
    );
  }
  return new Sheet(file, header.cells.slice(0, width), rows);
}

function parseRows(text: string, file: string): { line: number; cells: string[] }[] {
  const firstLine = /^[^#\n].*/m.exec(text)?.[0] ?? '';
  const count = (separator: string) => firstLine.split(separator).length;
  const delimiter = [',', ';', '\t'].reduce((best, next) => (count(next) > count(best) ? next : best));
  const rows: { line: number; cells: string[] }[] = [];
  try {
    parse(text, {
      delimiter,
      comment: '#',
      comment_no_infix: true,
      relax_column_count: true,
      relax_quotes: true,
      on_record(record: string[], { lines }) {
        const cells = record.map((cell) => cell.trim());
        if (cells.some((cell) => cell !== '')) rows.push({ line: lines, cells });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`${file} is not valid CSV. ${error.message}. Check the quotes there.`);
  }
  requirePlainComments(text, rows[0]?.line ?? 0, delimiter, file);
  return rows;
}

/** A row that starts with a spreadsheet's #N/A, or with a member's #1042, must not vanish as a comment. */
function requirePlainComments(text: string, headerLine: number, delimiter: string, file: string): void {
  for (const { 0: row, index } of text.matchAll(/^#[^ \n].*/gm)) {
    if (!row.includes(delimiter)) continue;
    const line = text.slice(0, index).split('\n').length;
    if (line <= headerLine || headerLine === 0) continue;
    throw new InputError(
      `${file}:${line}: the row starts with "${row.split(delimiter)[0]}", which could be a cell or a comment. ` +
        'Correct or quote the cell, or put a space after the # of a comment.',
    );
  }
}
