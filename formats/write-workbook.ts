import { type CellObject, utils, write } from '@e965/xlsx';
import { isoToSerial } from './dates.js';
import type { Cell, ColumnType, Table } from './table.js';

/** Excel's limit, less the header. */
const ROWS_IN_A_SHEET = 1_048_575;

/** A sheet for each table, and further ones for a table that is too long. Text is stored as text, never as a formula. */
export function writeWorkbook(tables: Record<string, Table>): Uint8Array {
  const workbook = utils.book_new();
  for (const [name, { columns, rows }] of Object.entries(tables)) {
    // Excel keeps that name for itself.
    const title = name === 'history' ? 'market_history' : name;
    const typed = Object.entries(columns);
    for (let part = 0; part === 0 || part * ROWS_IN_A_SHEET < rows.length; part++) {
      const own = rows.slice(part * ROWS_IN_A_SHEET, (part + 1) * ROWS_IN_A_SHEET);
      const cells = own.map((row) => typed.map(([column, type]) => cellOf(row[column], type)));
      const sheet = utils.aoa_to_sheet([Object.keys(columns), ...cells], { dense: true });
      sheet['!autofilter'] = { ref: sheet['!ref'] ?? 'A1' };
      sheet['!cols'] = typed.map(([column, type]) => ({ wch: type === 'text' ? 22 : Math.max(13, column.length + 3) }));
      utils.book_append_sheet(workbook, sheet, part === 0 ? title : `${title} ${part + 1}`);
    }
  }
  return write(workbook, { type: 'buffer', bookType: 'xlsx', compression: true, bookSST: true });
}

function cellOf(cell: Cell, type: ColumnType): CellObject | null {
  if (cell === null) return null;
  if (type !== 'date') return { t: typeof cell === 'number' ? 'n' : 's', v: cell };
  // Excel has no dates before 1900, and counts a 29 February in that year.
  if (`${cell}` < '1900-03') return { t: 's', v: cell };
  return { t: 'n', v: isoToSerial(`${cell}`), z: 'yyyy-mm-dd' };
}
