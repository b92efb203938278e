/** Text as it was written, or a number that its container stored as one. */
export type RawCell = string | number;

/** The rows of a file or of a workbook's sheet, before anything is known about their layout. */
export interface Grid {
  length: number;
  /** Trimmed. */
  cells(row: number): readonly RawCell[];
  /** Counted from 1, as an editor or a spreadsheet shows it. */
  line(row: number, column?: number): number;
  /** Of a workbook's sheet. */
  name?: string;
  /** Of a text file, where a row of the wrong width may have slipped. */
  separator?: string;
  /** Whether the code page is a guess. */
  guessed?: boolean;
  /** What the file says of itself outside its rows, as in comments. */
  caption?: string;
  warnings?: string[];
  piece?: Piece;
}

/** Where a piece of a large file lies in it. */
export interface Piece {
  /** Its first lines, which repeat the file's. */
  repeated: number;
  /** The file's lines between those and its own. */
  skipped: number;
  last: boolean;
  /** Of Parquet: its row groups, and how many bytes earlier they lie than in the file. */
  groups?: { from: number; to: number; shift: number };
}

export const lineInFile = (line: number, piece?: Piece): number =>
  piece && line > piece.repeated ? line + piece.skipped : line;

/** What a study may say about a file, where the file does not say it itself. */
export interface Reading {
  sheet?: string | number;
  encoding?: string;
  separator?: string;
  header_line?: number;
  decimal?: 'point' | 'comma';
  dates?: 'day-first' | 'month-first' | 'year-first';
  missing?: RawCell[];
  /** The file's own title for each of our columns. */
  columns?: Record<string, string>;
  /** Keeps the rows that have these values. */
  where?: Record<string, RawCell>;
  /** The planner says this, and not the study. */
  piece?: Piece;
}

export const MEGABYTE = 2 ** 20;

export const LIMITS = { fileBytes: 500 * MEGABYTE, unpackedBytes: 500 * MEGABYTE, cells: 50_000_000 };

export const gridOf = (rows: readonly (readonly RawCell[])[], lines?: readonly number[]): Grid => ({
  length: rows.length,
  cells: (row) => rows[row],
  line: (row) => lines?.[row] ?? row + 1,
});

export const filled = (cells: readonly RawCell[]): RawCell[] => cells.filter((cell) => cell !== '');

/** For comparing titles: letter case, padding, hyphens and underscores make no difference. */
export const plain = (title: RawCell): string =>
  `${title}`
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]+/g, ' ')
    .trim();

/** What else a title answers to: "Yield (DGS10)" to its words and to its code, and "Overnight   IUDSOIA" to its code. */
export function shortTitles(title: RawCell): string[] {
  const text = `${title}`;
  if (text.length > 1000) return [];
  const [, words, code] = /^(.*\S)\s+[([]([^()[\]]+)[)\]]$/s.exec(text) ?? [];
  return (words ? [words, code] : (/\s\s([A-Z][A-Z\d._]+)$/.exec(text)?.slice(1) ?? [])).map(plain);
}

/** How many of some names, already made plain, a row has as titles. */
export function titlesAmong(cells: readonly RawCell[], names: ReadonlySet<string>): number {
  return new Set(cells.flatMap((cell) => [plain(cell), ...shortTitles(cell)]).filter((title) => names.has(title))).size;
}

/** A cell in a message. */
export const quoted = (cell: RawCell): string => JSON.stringify(`${cell}`.slice(0, 80));
