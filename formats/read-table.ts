import { InputError, listed, suggest } from '../errors.js';
import { readGrids } from './containers.js';
import { filled, type Grid, plain, quoted, type RawCell, type Reading } from './grid.js';
import { bodyOf, findHeader, firstData, likelyHeader, runsAcross, textAbove, transposed } from './layout.js';
import { Sheet } from './sheet.js';

/** The one reader of input tables. `titles` are those that the caller may ask for, by which it finds the header. */
export async function readTable(
  bytes: Uint8Array,
  file: string,
  reading: Reading = {},
  titles: readonly string[] = [],
): Promise<Sheet> {
  const wanted = [...titles, ...Object.values(reading.columns ?? {}), ...Object.keys(reading.where ?? {})];
  const names = new Set(wanted.map(plain));
  const grid = chooseSheet(await readGrids(bytes, file, reading, names), file, names);
  const place = grid.name === undefined ? file : `${file}[${grid.name}]`;
  if (grid.length === 0) throw noRows(place);
  const found = reading.header_line ? rowOn(grid, reading.header_line, place) : findHeader(grid, names).row;
  const header = found < 0 ? likelyHeader(grid) : found;
  if (!runsAcross(grid, header, names)) return sheetOf(grid, header, place, reading);
  if (grid.piece) throw new InputError(`${place} is too large to have its titles down the side. Put them in a row.`);

  // The periods are the first row of values, and a filter chooses among the rows below them.
  const top = reading.header_line || reading.where ? header : topOfBlock(grid, header);
  const below = bodyOf(grid, top + 1, [], place);
  const turned = transposed(grid, [top, ...filtered(grid, top, below.rows, place, reading)], place);
  const titled = findHeader(turned, new Set([...titles, ...Object.values(reading.columns ?? {})].map(plain))).row;
  const sheet = sheetOf(turned, Math.max(0, titled), place, { ...reading, where: undefined });
  sheet.warnings.push(...below.warnings);
  return sheet;
}

/** Rows of numbers that need no header. The columns are named by their positions, from 1. */
export async function readMatrix(bytes: Uint8Array, file: string, reading: Reading = {}): Promise<Sheet> {
  const grids = await readGrids(bytes, file, reading);
  const grid = chooseSheet(grids, file, new Set());
  const start = reading.header_line ? rowOn(grid, reading.header_line, file) + 1 : firstData(grid);
  if (start >= grid.length) throw noRows(file);
  const header = trimmed(grid.cells(start)).map((_, i) => `${i + 1}`);
  const { rows, warnings } = bodyOf(grid, start, header, file);
  if (rows.length === 0) throw noRows(file);
  requireWidths(grid, rows, header.length, `line ${grid.line(start)}`, file);
  const sheet = new Sheet(file, header, grid, rows, reading);
  sheet.warnings.push(...warnings);
  return sheet;
}

const noRows = (file: string) => new InputError(`${file} has no rows of data. Give it a header and at least one row.`);

const trimmed = (cells: readonly RawCell[]) => cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);

function topOfBlock(grid: Grid, row: number): number {
  const width = trimmed(grid.cells(row)).length;
  let top = row;
  while (top > 0 && trimmed(grid.cells(top - 1)).length >= Math.min(width, 3)) top--;
  return top;
}

function chooseSheet(grids: Grid[], file: string, names: ReadonlySet<string>): Grid {
  if (grids.length === 1) return grids[0];
  const scores = grids.map((grid) => (firstData(grid) < grid.length ? findHeader(grid, names).titles : -1));
  const best = grids.filter((_, i) => scores[i] === Math.max(...scores));
  if (best.length === 1) return best[0];
  const sheets = listed(
    best.map(({ name }) => `"${name}"`),
    'or',
  );
  throw new InputError(`${file} could have the table on sheet ${sheets}. Set \`sheet\` to one of them.`);
}

function rowOn(grid: Grid, line: number, file: string): number {
  if (grid.piece?.repeated && line > grid.piece.repeated)
    throw new InputError(`${file} is too large to have its header on line ${line}. Remove the lines above it.`);
  for (let row = 0; row < grid.length; row++) {
    if (grid.line(row) >= line && filled(grid.cells(row)).length > 0) return row;
  }
  throw new InputError(`${file} ends before line ${line}. Correct \`header_line\`.`);
}

function sheetOf(grid: Grid, headerRow: number, file: string, reading: Reading): Sheet {
  if (headerRow >= grid.length) throw noRows(file);
  const header = trimmed(grid.cells(headerRow)).map(String);
  const { rows, warnings } = bodyOf(grid, headerRow + 1, header, file);
  if (rows.length === 0) throw noRows(file);
  requireWidths(grid, rows, header.length, `the header on line ${grid.line(headerRow)}`, file);
  const caption = [grid.name, grid.caption, textAbove(grid, headerRow)].join('\n');
  const sheet = new Sheet(file, header, grid, filtered(grid, headerRow, rows, file, reading), reading, caption);
  sheet.warnings.push(...(grid.warnings ?? []));
  if (!reading.header_line) sheet.warnings.push(...warnings);
  return sheet;
}

/** In text, a cell too many or too few shifts its neighbours into other columns. */
function requireWidths(grid: Grid, rows: readonly number[], width: number, model: string, file: string): void {
  if (!grid.separator) return;
  let usual: number | undefined;
  for (const row of rows) {
    const cells = grid.cells(row);
    usual ??= cells.length;
    // An extra cell that is empty may be the last column's, pushed out by an unquoted comma.
    const pushed = cells.length > usual && grid.separator === ',' && grid.cells(rows[0])[width - 1] === '';
    if (cells.length >= width && trimmed(cells).length <= width && !pushed) continue;
    throw new InputError(
      `${file}:${grid.line(row)}: the row has ${cells.length} cells, and ${model} has ${width}. ` +
        'Give each row one cell for each column, and quote any cell that holds the separator. ' +
        'If the layout is mistaken, set `header_line` or `separator`.',
    );
  }
}

function filtered(grid: Grid, headerRow: number, all: number[], file: string, { where = {} }: Reading): number[] {
  const titles = new Sheet(file, grid.cells(headerRow).map(String), grid, [], {});
  return Object.entries(where).reduce((rows, [name, wanted]) => {
    const column = titles.column(name, '`where`');
    const valueAt = (row: number) => `${grid.cells(row)[column] ?? ''}`;
    const same = (value: string) =>
      value.toLowerCase() === `${wanted}`.toLowerCase() || (value && Number(value) === wanted);
    const kept = rows.filter((row) => same(valueAt(row)));
    if (kept.length > 0 || grid.piece) return kept;
    const choice = suggest(`${wanted}`, [...new Set(rows.map(valueAt))].slice(0, 30));
    throw new InputError(`${file} has no row with ${quoted(wanted)} in column "${name}", as \`where\` asks. ${choice}`);
  }, all);
}
