import { InputError } from '../errors.js';
import { isDate } from './dates.js';
import { filled, type Grid, plain, quoted, type RawCell, titlesAmong } from './grid.js';
import { isMissingMark, isNumber } from './numbers.js';

/** Titles and notes take no more rows than this above a header. */
const PREAMBLE = 300;

const NOTE =
  /^(sources?|notes?|footnotes?|copyright|generated|downloaded|exported|retrieved|printed|last updated?)\b|^table #|^©|^\*+ ?[a-z]/i;
const TOTAL = /^((grand )?totals?|sum)\b/i;

const isValue = (cell: RawCell): boolean => cell !== '' && (isNumber(cell) || isDate(cell));

/** As in "Currency:", which heads a fact about the table. */
const isLabel = (cell: RawCell) => /\w ?:$/.test(`${cell}`);

/** A row of values, unlike a title, a header, units or a note. */
function isData(cells: readonly RawCell[]): boolean {
  const first = `${cells.find((cell) => cell !== '')}`;
  // A note may hold a year, but a row that holds more is data under an unlucky name.
  return NOTE.test(first) ? cells.filter(isValue).length > 1 : cells.some(isValue) && !isLabel(first);
}

/** The row with most of the names. Of equals it is the last before the data, since a preamble may list a name too. */
export function findHeader(grid: Grid, names: ReadonlySet<string>): { row: number; titles: number } {
  const best = { row: -1, titles: 0 };
  let settled = false;
  for (let row = 0; row < Math.min(grid.length, PREAMBLE); row++) {
    const cells = grid.cells(row);
    if (filled(cells).length === 0 || (isLabel(cells[0]) && filled(cells).length === 2)) continue;
    const titles = titlesAmong(cells, names);
    const data = isData(cells);
    const asWide = best.row < 0 || filled(cells).length >= filled(grid.cells(best.row)).length;
    if (titles > best.titles || (titles > 0 && titles === best.titles && !settled && !data && asWide)) {
      Object.assign(best, { row, titles });
      settled = false;
    } else if (data && filled(cells).length > 1) settled = true;
  }
  return best;
}

export function firstData(grid: Grid): number {
  for (let row = 0; row < grid.length; row++) {
    if (filled(grid.cells(row)).length > 1 && isData(grid.cells(row))) return row;
  }
  return grid.length;
}

/** Where no row has a wanted title, the one whose titles a message should offer. */
export function likelyHeader(grid: Grid): number {
  const data = firstData(grid);
  for (let row = data - 1; row >= 0; row--) if (filled(grid.cells(row)).length > 1) return row;
  return data < grid.length ? data : 0;
}

/** Whether the title that was found stands beside its values, and not above them. */
export function runsAcross(grid: Grid, header: number, names: ReadonlySet<string>): boolean {
  const cells = grid.cells(header);
  const values = cells.filter(isValue).length;
  const labels = cells.filter((cell) => !isValue(cell) && !isMissingMark(cell)).length;
  const column = cells.findIndex((cell) => titlesAmong([cell], names) > 0);
  if (values < 2 || values < labels || column < 0 || isValue(cells[column])) return false;
  for (let row = header + 1; row < Math.min(grid.length, header + 10); row++) {
    if (isValue(grid.cells(row)[column] ?? '')) return false;
  }
  return true;
}

export function transposed(grid: Grid, rows: readonly number[], file: string): Grid {
  const kept = rows.filter((row) => grid.cells(row).some(isValue));
  const cells = kept.map((row) => grid.cells(row));
  const width = cells.reduce((most, row) => Math.max(most, row.findLastIndex((cell) => cell !== '') + 1), 0);
  const short = grid.separator ? cells.findIndex((row) => row.length < width && row.length > 2) : -1;
  if (short >= 0) {
    throw new InputError(
      `${file}:${grid.line(kept[short])}: the row has ${cells[short].length} cells, and another has ${width}. ` +
        'Give each row one cell for each period, and quote any cell that holds the separator.',
    );
  }
  return {
    length: width,
    cells: (column) => cells.map((row) => row[column] ?? ''),
    line: (_, row = 0) => grid.line(kept[row]),
    guessed: grid.guessed,
    name: grid.name,
    caption: [grid.caption, textAbove(grid, kept[0])].join('\n'),
  };
}

export const textAbove = (grid: Grid, row = 0): string =>
  Array.from({ length: Math.min(row, PREAMBLE) }, (_, above) => filled(grid.cells(above)).join(' ')).join('\n');

export interface Body {
  rows: number[];
  warnings: string[];
}

/** The rows of data under a header: no units, blanks, total or footer, and nothing of a second table. */
export function bodyOf(grid: Grid, start: number, header: readonly RawCell[], file: string): Body {
  const [rows, warnings]: [number[], string[]] = [[], []];
  const fault = (row: number, message: string) => new InputError(`${file}:${grid.line(row)}: ${message}`);
  const stray = (row: number) =>
    fault(
      row,
      `${quoted(filled(grid.cells(row))[0])} stands among the rows of data. Remove the line, or start it with "# ".`,
    );
  const titles = filled(header).map(plain).join();
  /** The rows of text since the last one of data. */
  let aside: number[] = [];
  let [blank, hashed, firstHashed] = [false, 0, -1];
  for (let row = start; row < grid.length; row++) {
    const cells = grid.cells(row);
    const own = filled(cells);
    if (own.length === 0) blank = true;
    if (own.length === 0 || (own.length === 1 && /^#(?!N\/A)|^[-=_+ ]+$/.test(`${own[0]}`))) continue;
    if (!isData(cells) || (rows.length === 0 && isUnits(cells))) {
      const repeatsHeader = !blank && aside.length === 0 && own.map(plain).join() === titles;
      // A full row that follows the data at once is more likely a damaged one than a footer.
      const damaged = rows.length > 0 && !blank && aside.length === 0 && own.length === header.length && own.length > 2;
      if (repeatsHeader || own.every((cell) => /^[-=_:]{2,}$/.test(`${cell}`))) continue;
      if (!damaged || NOTE.test(`${own[0]}`)) {
        if (rows.length > 0) aside.push(row);
        continue;
      }
    }
    if (aside.length > 0) {
      const next = aside.findLast((text) => filled(grid.cells(text)).length >= Math.max(2, own.length - 1));
      if (next !== undefined && (blank || aside.length > 1)) {
        if (grid.piece) throw fault(next, 'a second table starts here. Give a file of this size only one.');
        warnings.push(
          `a second table starts on line ${grid.line(next)}, and only the first is read. Set \`header_line\` to choose one.`,
        );
        break;
      }
      if (own.length === 1 || (own.length < header.length / 2 && own.filter(isValue).length === 1)) continue;
      throw stray(aside[0]);
    }
    if (`${cells[0]}`.startsWith('#') && hashed++ === 0) firstHashed = row;
    rows.push(row);
    [aside, blank] = [[], false];
  }
  if (hashed > 0 && hashed < rows.length) {
    throw fault(
      firstHashed,
      `the row starts with ${quoted(grid.cells(firstHashed)[0])}, which could be a cell or a comment. ` +
        'Correct the cell, or put a space after the # of a comment.',
    );
  }
  if (grid.piece && !grid.piece.last) {
    if (aside.length > 0) throw stray(aside[0]);
    return { rows, warnings };
  }
  const labelled = (row: number) => TOTAL.test(`${filled(grid.cells(row))[0]}`);
  if (rows.length > 1 && labelled(rows[rows.length - 1]) && !labelled(rows[rows.length - 2])) rows.pop();
  return { rows, warnings };
}

/** Under a header, a row such as "Multiplier, 1, 1" describes the columns. */
const isUnits = (cells: readonly RawCell[]) =>
  /^(units?|unit multiplier|multiplier|scale|decimals|codes?|frequency|maturity|start|end)( date)?$/i.test(
    `${cells[0]}`,
  );
