import { runInNewContext } from 'node:vm';
import { type CellObject, read, SSF } from '@e965/xlsx';
import { InputError, suggest } from '../errors.js';
import { checkZip } from './check-zip.js';
import { serialToIso } from './dates.js';
import { type Grid, gridOf, LIMITS, MEGABYTE, type RawCell, type Reading } from './grid.js';

/** The days from Excel's 1900 calendar to that of early Macs. */
const SHIFT_1904 = 1462;

/** An .xls has no checksum, and damage can send its library round a loop. A sound one takes a small part of this. */
const SECONDS_A_MEGABYTE = 10;

const within = <T>(seconds: number, work: () => T): T =>
  runInNewContext('work()', { work }, { timeout: Math.ceil(1000 * seconds) });

/** The chosen sheet, or all of them. A formula gives the value that was saved with it. */
export function readWorkbook(bytes: Buffer, file: string, { sheet }: Reading): Grid[] {
  const isZip = bytes.toString('latin1', 0, 2) === 'PK';
  if (isZip) checkZip(bytes, file);
  const sheets = sheet === undefined ? undefined : `${sheet}`;
  const open = () => read(bytes, { dense: true, raw: true, cellNF: true, cellText: false, cellHTML: false, sheets });
  const book = isZip ? open() : within(SECONDS_A_MEGABYTE * (2 + bytes.length / MEGABYTE), open);
  const names = book.SheetNames.filter((name) => (sheets ?? name).toLowerCase() === name.toLowerCase());
  if (names.length === 0)
    throw new InputError(`${file} has no sheet "${sheet}". ${suggest(`${sheet}`, book.SheetNames)}`);
  const shift = book.Workbook?.WBProps?.date1904 ? SHIFT_1904 : 0;
  let count = 0;
  return names.map((name) => {
    const rows: RawCell[][] = [];
    const data: (CellObject[] | undefined)[] = book.Sheets[name]?.['!data'] ?? [];
    for (const [, row = []] of data.entries()) {
      count += row.length;
      if (count > LIMITS.cells)
        throw new InputError(`${file} has more than the limit of ${LIMITS.cells} cells. Save the one sheet as CSV.`);
      rows.push(Array.from(row, (cell) => contentOf(cell, shift)));
    }
    return { ...gridOf(rows), name };
  });
}

const NOT_AVAILABLE = 0x2a;

function contentOf(cell: CellObject | undefined, shift: number): RawCell {
  if (cell?.t === 'e') return cell.v === NOT_AVAILABLE ? '#N/A' : '#ERROR';
  if (cell?.v instanceof Date) return cell.v.toISOString();
  if (typeof cell?.v !== 'number') return `${cell?.v ?? (cell?.f ? `=${cell.f}` : '')}`.trim();
  const format = `${cell.z ?? ''}`;
  if (SSF.is_date(format) && Math.abs(cell.v) < 1e6) return serialToIso(cell.v + shift);
  if (!format.replace(/"[^"]*"|[\\_*]./g, '').includes('%')) return cell.v;
  // The cell keeps its per cent sign, so that a unit cannot scale it again, and is spelt with no decimal mark.
  const [digits, exponent] = cell.v.toExponential().split('e');
  const [whole, fraction = ''] = digits.split('.');
  return `${whole}${fraction}e${Number(exponent) + 2 - fraction.length}%`;
}
