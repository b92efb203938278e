import { gunzipSync } from 'node:zlib';
import { InputError } from '../errors.js';
import { type Grid, LIMITS, lineInFile, MEGABYTE, type Reading } from './grid.js';
import { readArrowGrid, readParquetGrid } from './read-columnar.js';
import { readText } from './read-text.js';
import { readXtbml } from './read-xtbml.js';
import { decodeText, encodingOf } from './text.js';

/** A file's grids: one, or a workbook's sheets. Its first bytes tell its format, whatever its name. */
export async function readGrids(
  content: Uint8Array,
  file: string,
  reading: Reading = {},
  names: ReadonlySet<string> = new Set(),
): Promise<Grid[]> {
  /** A library fails on a damaged file in any way that it likes. */
  async function as<T>(format: string, read: () => T | Promise<T>): Promise<T> {
    try {
      return await read();
    } catch (error) {
      if (error instanceof InputError) throw error;
      const [cause] = `${(error as Error).message ?? error}`.split('\n');
      throw new InputError(`${file} cannot be read as ${format} (${cause}). Save it again, or as CSV.`);
    }
  }
  let bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const starts = (signature: string) => bytes.toString('latin1', 0, signature.length) === signature;
  if (starts('\x1f\x8b')) {
    const format = `a gzip file of up to ${LIMITS.unpackedBytes / MEGABYTE} MB`;
    bytes = await as(format, () => gunzipSync(bytes, { maxOutputLength: LIMITS.unpackedBytes }));
  }
  const workbook = () =>
    as('a workbook', async () => (await import('./read-workbook.js')).readWorkbook(bytes, file, reading));
  if (starts('PK\x03\x04') || starts('\xd0\xcf\x11\xe0')) return workbook();
  const { piece } = reading;
  const placed = (grid: Grid): Grid[] => [
    piece ? { ...grid, piece, line: (row) => lineInFile(grid.line(row), piece) } : grid,
  ];
  if (starts('PAR1')) return placed(await as('Parquet', () => readParquetGrid(bytes, file, piece)));
  if (starts('ARROW1') || starts('\xff\xff\xff\xff')) return [await as('Arrow', () => readArrowGrid(bytes, file))];

  const text = decodeText(bytes, file, reading.encoding);
  const opening = text.slice(0, 2000).trimStart();
  if (opening.startsWith('<')) {
    if (opening.includes('<XTbML')) return [readXtbml(text, file, reading)];
    if (opening.includes('<Workbook')) return workbook();
    if (/^<(\?xml|!doctype|html|table)/i.test(opening))
      throw new InputError(`${file} is a web page or XML, not a table. Download it again, or save it as CSV.`);
  }
  const caption = text.slice(0, 5000).match(/^# .*/gm)?.join('\n');
  return placed({ ...readText(text, file, reading, names), caption, guessed: !reading.encoding && !encodingOf(bytes) });
}
