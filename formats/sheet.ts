import { InputError, suggest } from '../errors.js';
import { type Grid, plain, quoted, type RawCell, type Reading, shortTitles } from './grid.js';
import { type DecimalMark, isMissingMark, isPlainNumber, markShownBy, parseNumber } from './numbers.js';

/** What data frames call their row numbers. */
const INDEX = /^(|#|unnamed: \d+|\.\.\.1|__index_level_\d+__)$/i;

/** How many of a column's cells show each decimal mark, and how many are like 950 and like 12.000. */
type Evidence = Record<DecimalMark | 'whole' | 'padded', number>;

/** An input table, which knows where each cell came from. It is quickest when read a row at a time. */
export class Sheet {
  /** They name no file, since they are kept in the cache. */
  readonly warnings: string[] = [];
  private current: { row: number; cells: readonly RawCell[] } = { row: -1, cells: [] };
  private evidence?: Evidence[];
  private readonly marks = new Map<number, DecimalMark | undefined>();

  constructor(
    readonly file: string,
    readonly header: readonly string[],
    private readonly grid: Grid,
    private readonly rows: readonly number[],
    readonly reading: Reading,
    /** The sheet's name, and the text above the header. */
    readonly caption = '',
  ) {}

  /** In a piece of a file, the rows before this one repeat the file's first. */
  get first(): number {
    const own = this.rows.findIndex((row) => this.grid.line(row) > (this.grid.piece?.repeated ?? 0));
    return own < 0 ? this.length : own;
  }

  get length(): number {
    return this.rows.length;
  }

  get everyRow(): number[] {
    return [...this.rows.keys()];
  }

  texts(column: number): string[] {
    return this.everyRow.map((row) => this.text(row, column));
  }

  /** The position of a column, under the title that the study gives it, or its own name, or else an alias. */
  find(name: string, ...aliases: string[]): number | undefined {
    const renamed = this.reading.columns?.[name];
    if (renamed === undefined) return this.titled([name, ...aliases]);
    return this.titled([renamed]) ?? this.lacks(renamed, '');
  }

  /** `key` is where the study names the column. */
  column(name: string, key?: string): number {
    return this.find(name) ?? this.lacks(name, key ? ` It is named in ${key}.` : '');
  }

  /** As `column`, for a column whose name is Keelson's choice and not the study's. */
  required(name: string, ...aliases: string[]): number {
    return this.find(name, ...aliases) ?? this.lacks(name, ` Or give its title as \`columns: { ${name}: TITLE }\`.`);
  }

  /** Warns of a title such as "Pension (monthly)" or "Benefits ($000)", unless the study names it in full. */
  doubtUnit(column: number): void {
    const title = this.header[column];
    if (Object.values(this.reading.columns ?? {}).includes(title)) return;
    if (!/month|week|quarter|thousand|illion|000|%|\b(p?m|mn|bn|k)\b/.test(shortTitles(title)[1] ?? '')) return;
    this.warnings.push(
      `the unit in ${quoted(title)} is not applied. Check \`scale\`, and name the column in \`columns\`.`,
    );
  }

  private lacks(name: string, remedy: string): never {
    const titles = this.header.filter((title) => title !== '').slice(0, 60);
    const hint = this.grid.guessed && /[^ -~]/.test(name) ? ' The file is not UTF-8: set `encoding`.' : '';
    const choice = suggest(
      name,
      titles.map((title) => title.slice(0, 200)),
    );
    throw new InputError(`${this.file} has no column "${name}". ${choice}${remedy}${hint}`);
  }

  private titled(names: string[]): number | undefined {
    const tests = [
      (title: string, name: string) => title === name,
      (title: string, name: string) => plain(title) === plain(name),
      (title: string, name: string) => shortTitles(title).includes(plain(name)),
    ];
    for (const name of names) {
      for (const same of tests) {
        const matches = this.header.flatMap((title, i) => (same(title, name) ? [i] : []));
        if (matches.length === 1) return matches[0];
        if (matches.length > 1)
          throw new InputError(`${this.file} has ${matches.length} columns "${name}". Rename all but one.`);
      }
    }
    return undefined;
  }

  /** The columns but for `known`, the filter's and row numbers, by the names that results will show. */
  others(known: readonly (number | undefined)[]): Map<string, number> {
    const filters = Object.keys(this.reading.where ?? {}).map((name) => this.find(name));
    const renamed = new Map(Object.keys(this.reading.columns ?? {}).map((name) => [this.find(name), name]));
    const isEmpty = (column: number) => this.texts(column).every((text) => text === '');
    const { first } = this;
    const counts = (column: number) =>
      this.rows.every(
        (_, row) => row < first || Number(this.text(row, column)) === Number(this.text(first, column)) + row - first,
      );
    const others = new Map<string, number>();
    for (const [column, title] of this.header.entries()) {
      if (known.includes(column) || filters.includes(column)) continue;
      if (INDEX.test(title) && (title !== '' || column === 0 || isEmpty(column))) continue;
      if (/^(index|id|row|no\.?)$/i.test(title) && counts(column)) continue;
      const name = renamed.get(column) ?? title;
      if ([...others.keys()].some((other) => plain(other) === plain(name)))
        throw new InputError(`${this.file} has 2 columns "${name}". Rename all but one.`);
      if (this.grid.guessed && name === title && /[^ -~]/.test(name)) {
        throw new InputError(
          `${this.file} is not UTF-8, so the title ${quoted(title)} may be misread. Set \`encoding\`, such as windows-1252.`,
        );
      }
      others.set(name, column);
    }
    return others;
  }

  private cell(row: number, column: number): RawCell {
    if (this.current.row !== row) this.current = { row, cells: this.grid.cells(this.rows[row]) };
    return this.current.cells[column] ?? '';
  }

  text(row: number, column: number): string {
    return `${this.cell(row, column)}`;
  }

  /** Empty, or with a usual mark for no value, or with one of the study's. */
  isMissing(row: number, column: number, marks = this.reading.missing): boolean {
    const text = this.text(row, column);
    if (isMissingMark(text)) return true;
    const value = marks && Number(text.replace(',', '.'));
    return marks?.some((mark) => mark === value || `${mark}`.toLowerCase() === text.toLowerCase()) ?? false;
  }

  number(row: number, column: number, powerOfTen = 0): number {
    const cell = this.cell(row, column);
    if (typeof cell === 'number' && Number.isFinite(cell) && powerOfTen === 0 && !this.reading.missing) return cell;
    const text = `${cell}`;
    if (text === '') throw this.fault(row, column, 'the cell is empty. Fill in a number.');
    if (this.reading.missing && this.isMissing(row, column))
      throw this.fault(row, column, `${quoted(text)} marks a missing value. Fill in a number.`);
    const { decimal } = this.reading;
    const isPlain = typeof cell === 'number' || (decimal !== 'comma' && isPlainNumber(text));
    const value =
      isPlain && powerOfTen === 0
        ? Number(cell)
        : parseNumber(text, isPlain ? 'point' : (decimal ?? this.markOf(row, column)), powerOfTen);
    if (Number.isFinite(value)) return value;
    const shown = markShownBy(text);
    const remedy = shown
      ? `Its decimal mark would be a ${shown}, unlike that of ${decimal ? '`decimal`' : "the column's other cells"}. Correct one.`
      : 'Write it like 1234.5, with no unit.';
    throw this.fault(row, column, `${quoted(text)} is not a number. ${remedy}`);
  }

  private markOf(row: number, column: number): DecimalMark {
    const text = this.text(row, column);
    if (!/[.,]/.test(text)) return 'point';
    if (!this.marks.has(column)) this.marks.set(column, this.decideMark(column));
    const mark = this.marks.get(column) ?? markShownBy(text);
    if (mark) return mark;
    const [point, comma] = [parseNumber(text, 'point'), parseNumber(text, 'comma')];
    if (Number.isNaN(point) || Number.isNaN(comma)) return Number.isNaN(point) ? 'comma' : 'point';
    throw this.fault(
      row,
      column,
      `${quoted(text)} could be ${point} or ${comma}. Set \`decimal\` to point for the first, or to comma for the second.`,
    );
  }

  /** The column's own cells decide, or else the other columns' if they agree, or else a comma between the cells. */
  private decideMark(column: number): DecimalMark | undefined {
    this.evidence ??= this.gatherEvidence();
    const own = this.evidence[column];
    if (own.point !== own.comma) return own.point > own.comma ? 'point' : 'comma';
    if (own.point > 0) return undefined;
    const shown = (['point', 'comma'] as const).filter((mark) => this.evidence?.some((other) => other[mark] > 0));
    if (shown.length > 0) return shown.length === 1 ? shown[0] : undefined;
    // Nobody writes decimals as 12.000 beside 950.
    if (own.whole > 0 && own.padded > 0) return undefined;
    const hasCommas = this.texts(column).some((text) => text.includes(','));
    return this.grid.separator === ',' && !hasCommas ? 'point' : undefined;
  }

  private gatherEvidence(): Evidence[] {
    const evidence = this.header.map(() => ({ point: 0, comma: 0, whole: 0, padded: 0 }));
    for (const row of this.rows) {
      const cells = this.grid.cells(row);
      for (const [column, counts] of evidence.entries()) {
        const cell = cells[column];
        if (typeof cell !== 'string') continue;
        const mark = markShownBy(cell);
        if (mark) counts[mark]++;
        else if (/^[1-9]\d{0,2}$/.test(cell)) counts.whole++;
        else if (/^\d+\.\d\d0$/.test(cell)) counts.padded++;
      }
    }
    return evidence;
  }

  /** A number that passes `test`; `expected` completes "expected ...". */
  checked(row: number, column: number, test: (value: number) => boolean, expected: string, powerOfTen = 0): number {
    const value = this.number(row, column, powerOfTen);
    if (test(value)) return value;
    throw this.fault(row, column, `found ${this.text(row, column)}, but expected ${expected}. Correct the cell.`);
  }

  line(row: number, column?: number): number {
    return this.grid.line(this.rows[row], column);
  }

  fault(row: number, column: number, message: string): InputError {
    const title = this.header[column] ? `"${this.header[column]}"` : column + 1;
    return new InputError(`${this.file}:${this.line(row, column)}: in column ${title}, ${message}`);
  }
}
