import type { ColumnData } from 'hyparquet';
import { InputError } from '../errors.js';
import { checkArrow } from './check-arrow.js';
import { type Grid, LIMITS, type Piece, type RawCell } from './grid.js';

export async function readParquetGrid(bytes: Uint8Array, file: string, piece?: Piece): Promise<Grid> {
  const [{ parquetMetadata, parquetRead, parquetSchema }, { compressors }] = await Promise.all([
    import('hyparquet'),
    import('hyparquet-compressors'),
  ]);
  const { buffer } = new Uint8Array(bytes);
  const { from = 0, to, shift = 0 } = piece?.groups ?? {};
  const whole = parquetMetadata(buffer);
  const metadata = { ...whole, row_groups: whole.row_groups.slice(from, to) };
  const fields = parquetSchema(metadata).children.map(({ element }) => element);
  const rows = metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
  if (!piece && rows !== Number(whole.num_rows)) throw new Error('its counts of rows disagree');
  requireSize(rows * fields.length, file, 'Save fewer rows or columns, or scenarios in smaller row groups');
  const pages: ColumnData[] = [];
  await parquetRead({
    file: {
      byteLength: shift + buffer.byteLength,
      slice: (start, end) => buffer.slice(start - shift, end && end - shift),
    },
    metadata,
    compressors,
    onChunk: (page) => pages.push(page),
  });
  pages.sort((a, b) => a.rowStart - b.rowStart);
  const columns = fields.map(({ name, type, converted_type, scale = 0 }) => {
    const values: RawCell[] = [];
    const exact = (value: number) =>
      converted_type === 'DECIMAL' ? Number(value.toFixed(scale)) : type === 'FLOAT' ? shortest(value) : value;
    for (const { columnData } of pages.filter(({ columnName }) => columnName === name))
      for (const value of columnData) values.push(contentOf(typeof value === 'number' ? exact(value) : value));
    return values;
  });
  return gridOfColumns(fields, columns, rows);
}

export async function readArrowGrid(bytes: Buffer, file: string): Promise<Grid> {
  const { DataType, Precision, tableFromIPC } = await import('apache-arrow');
  checkArrow(bytes);
  const table = tableFromIPC(bytes);
  requireSize(table.numRows * table.numCols, file, 'Save fewer rows or columns, or scenarios as Parquet');
  const columns = table.schema.fields.map(({ type }, i) => {
    if (type.children?.length) return Array<RawCell>(table.numRows).fill('(nested)');
    const values = Array.from(table.getChildAt(i) ?? [], (value): unknown => {
      if (value === null) return null;
      if (DataType.isDate(type) || DataType.isTimestamp(type)) {
        const zone = DataType.isTimestamp(type) && type.timezone;
        // Swedish dates are ISO dates.
        return new Date(Number(value)).toLocaleDateString('sv', { timeZone: zone || 'UTC' });
      }
      if (DataType.isDecimal(type)) return Number(`${value}e${-type.scale}`);
      return DataType.isFloat(type) && type.precision === Precision.SINGLE ? shortest(value) : value;
    });
    return values.map(contentOf);
  });
  return gridOfColumns(table.schema.fields, columns, table.numRows);
}

function requireSize(cells: number, file: string, remedy: string): void {
  if (cells <= LIMITS.cells) return;
  throw new InputError(`${file} has ${cells} cells, and the limit is ${LIMITS.cells}. ${remedy}.`);
}

/** The decimal that a single-precision number was made from. */
function shortest(value: number): number {
  return [6, 7, 8].map((digits) => Number(value.toPrecision(digits))).find((x) => Math.fround(x) === value) ?? value;
}

function contentOf(value: unknown): RawCell {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toISOString();
  if (typeof value === 'number') return Number.isNaN(value) ? '' : value;
  return `${value ?? ''}`.trim();
}

/** The names are line 1. */
function gridOfColumns(fields: { name: string }[], columns: RawCell[][], rows: number): Grid {
  if (columns.length === 0 || columns.some(({ length }) => length !== rows)) throw new Error('a column is not whole');
  const header = fields.map(({ name }) => name.trim());
  return {
    length: rows + 1,
    cells: (row) => (row === 0 ? header : columns.map((values) => values[row - 1])),
    line: (row) => row + 1,
  };
}
