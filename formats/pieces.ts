import { LIMITS, MEGABYTE, type Piece } from './grid.js';
import { encodingOf } from './text.js';

export const PIECE_BYTES = 4 * MEGABYTE;

export interface Seekable {
  size: number;
  read(start: number, end: number): Buffer;
}

/** The ranges of a file's bytes that, joined, read as a file of its kind with only some of its rows. */
export interface Cut {
  ranges: [start: number, end: number][];
  piece: Piece;
}

/** Cuts text between lines, and Parquet between row groups. A small file, or one of another kind, gives no cuts. */
export async function cutsOf(file: Seekable, size = PIECE_BYTES): Promise<Cut[]> {
  if (file.size <= 1.5 * size) return [];
  const opening = file.read(0, 64).toString('latin1');
  if (['\x1f\x8b', 'PK\x03\x04', '\xd0\xcf', 'ARROW1', '\xff\xff'].some((mark) => opening.startsWith(mark))) return [];
  if (/^\W*</.test(opening)) return [];
  const cuts = opening.startsWith('PAR1') ? await cutParquet(file, size) : cutText(file, size);
  return cuts.length > 1 ? cuts : [];
}

/** Each piece starts with the file's opening lines, from which a reader finds the same layout in all. */
function cutText(file: Seekable, size: number): Cut[] {
  const encoding = encodingOf(file.read(0, 4));
  const width = encoding?.startsWith('utf-16') ? 2 : 1;
  function linesFrom(start: number, length: number) {
    const bytes = file.read(start, start + length);
    const text = (encoding === 'utf-16be' ? bytes.swap16() : bytes).toString(width === 2 ? 'utf16le' : 'latin1');
    const { end, lines } = wholeLines(text);
    return { end: start + width * end, lines };
  }
  const opening = linesFrom(0, Math.max(256, size / 32));
  const cuts: Cut[] = [];
  for (let [start, before] = [0, 0]; start < file.size; ) {
    // The last piece is a long one, so that it holds the whole footer.
    const last = file.size - start <= 1.5 * size;
    const { end, lines } = last ? { end: file.size, lines: 1 } : linesFrom(start, size);
    if (lines === 0 || opening.lines === 0) return [];
    const [repeated, resumes] = start === 0 ? [0, 0] : [opening.lines, opening.end];
    const ranges: Cut['ranges'] = [
      [0, resumes],
      [start, end],
    ];
    cuts.push({ ranges, piece: { repeated, skipped: before - repeated, last } });
    [start, before] = [end, before + lines];
  }
  return cuts;
}

/** The last line end that is outside quotes, unless a stray quote has put most of the text inside them. */
function wholeLines(text: string): { end: number; lines: number } {
  const [any, closed] = [
    { end: 0, lines: 0 },
    { end: 0, lines: 0 },
  ];
  let quoted = false;
  for (const { 0: mark, index } of text.matchAll(/"|\r\r\n|\r\n?|\n/g)) {
    if (mark === '"') quoted = !quoted;
    // At the very end, a \r could be half of a line end.
    else if (index < text.length - 3) {
      any.end = index + mark.length;
      any.lines++;
      if (!quoted) Object.assign(closed, any);
    }
  }
  return closed.end > any.end / 2 ? closed : any;
}

/** Each piece ends with the file's footer. A damaged file gives no cuts, and its reader says what is wrong. */
async function cutParquet(file: Seekable, size: number): Promise<Cut[]> {
  const { parquetMetadata } = await import('hyparquet');
  const footer = file.size - 8 - file.read(file.size - 8, file.size).readUInt32LE();
  if (footer < 4 || file.size - footer > LIMITS.fileBytes) return [];
  const tail = new Uint8Array(file.read(footer, file.size));
  const runs: { from: number; to: number; start: number; end: number; rows: number }[] = [];
  try {
    const { row_groups: groups } = parquetMetadata(tail.buffer);
    for (const [i, { columns, num_rows }] of groups.entries()) {
      const open = runs.at(-1);
      const isFull = open && (open.end - open.start >= size || 8 * open.rows * columns.length >= size);
      // A few last rows would not show the layout of a wide file.
      const isRest = i === groups.length - 1 && num_rows < 100;
      if (!open || (isFull && !isRest)) runs.push({ from: i, to: i, start: footer, end: 0, rows: 0 });
      const run = runs[runs.length - 1];
      for (const { meta_data: column } of columns) {
        const start = Number(column?.dictionary_page_offset || column?.data_page_offset);
        run.start = Math.min(run.start, start);
        run.end = Math.max(run.end, start + Number(column?.total_compressed_size));
      }
      Object.assign(run, { to: i + 1, rows: run.rows + Number(num_rows) });
    }
  } catch {
    return [];
  }
  if (!runs.every(({ start, end, rows }) => start >= 4 && start < end && end <= footer && rows >= 0)) return [];
  let skipped = 0;
  return runs.map(({ from, to, start, end, rows }, i) => {
    const piece = { repeated: 1, skipped, last: i === runs.length - 1, groups: { from, to, shift: start - 4 } };
    skipped += rows;
    const ranges: Cut['ranges'] = [
      [0, 4],
      [start, end],
      [footer, file.size],
    ];
    return { ranges, piece };
  });
}
