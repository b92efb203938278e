import { InputError } from '../errors.js';
import { type Grid, LIMITS, type RawCell } from './grid.js';

export async function readParquetGrid(bytes: Uint8Array, file: string): Promise<Grid> {
  const [{ parquetMetadata, parquetReadObjects, parquetSchema }, { compressors }] = await Promise.all([
    import('hyparquet'),
    import('hyparquet-compressors'),
  ]);
  const buffer = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(buffer);
  const fields = parquetSchema(metadata).children.map(({ element }) => element);
  requireSize(Number(metadata.num_rows) * fields.length, file);
  const rows = await parquetReadObjects({ file: buffer, metadata, compressors });
  const columns = fields.map(({ name, type, converted_type, scale = 0 }) => (row: number) => {
    const value = rows[row][name];
    if (typeof value !== 'number') return value;
    return converted_type === 'DECIMAL' ? Number(value.toFixed(scale)) : type === 'FLOAT' ? shortest(value) : value;
  });
  return gridOfColumns(fields, columns, rows.length);
}

export async function readArrowGrid(bytes: Uint8Array, file: string): Promise<Grid> {
  const { DataType, Precision, tableFromIPC } = await import('apache-arrow');
  const table = tableFromIPC(bytes);
  requireSize(table.numRows * table.numCols, file);
  const columns = table.schema.fields.map(({ type }, i) => {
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
    return (row: number) => values[row];
  });
  return gridOfColumns(table.schema.fields, columns, table.numRows);
}

function requireSize(cells: number, file: string): void {
  if (cells <= LIMITS.cells) return;
  throw new InputError(`${file} has ${cells} cells, and the limit is ${LIMITS.cells}. Save fewer rows or columns.`);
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
const gridOfColumns = (fields: { name: string }[], columns: ((row: number) => unknown)[], rows: number): Grid => ({
  length: rows + 1,
  cells: (row) => (row === 0 ? fields.map(({ name }) => name.trim()) : columns.map((at) => contentOf(at(row - 1)))),
  line: (row) => row + 1,
});
