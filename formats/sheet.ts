import { InputError, suggest } from '../errors.js';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** An input table of text cells, which knows where each came from. */
export class Sheet {
  constructor(
    readonly file: string,
    readonly header: readonly string[],
    private readonly rows: readonly { line: number; cells: readonly string[] }[],
  ) {}

  get length(): number {
    return this.rows.length;
  }

  /** The position of a column, in any letter case. */
  find(name: string): number | undefined {
    const positions = (same: (title: string) => boolean) => this.header.flatMap((title, i) => (same(title) ? [i] : []));
    const exact = positions((title) => title === name);
    const matches = exact.length > 0 ? exact : positions((title) => title.toLowerCase() === name.toLowerCase());
    if (matches.length > 1)
      throw new InputError(`${this.file} has ${matches.length} columns "${name}". Rename all but one.`);
    return matches[0];
  }

  column(name: string): number {
    const position = this.find(name);
    if (position !== undefined) return position;
    throw new InputError(`${this.file} has no column "${name}". ${suggest(name, this.header)}`);
  }

  text(row: number, column: number): string {
    return this.rows[row].cells[column] ?? '';
  }

  number(row: number, column: number, powerOfTen = 0): number {
    const text = this.text(row, column);
    if (text === '') throw this.fault(row, column, 'the cell is empty. Fill in a number.');
    // Shifting the decimal point in the text makes 3.5 per cent the very same number as 0.035.
    const [digits, exponent = '0'] = text.split(/e/i);
    const value = NUMBER.test(text) ? Number(`${digits}e${Number(exponent) + powerOfTen}`) : Number.NaN;
    if (Number.isFinite(value)) return value;
    throw this.fault(
      row,
      column,
      `${JSON.stringify(text)} is not a number. Write it like 1234.5, with a decimal point and no unit.`,
    );
  }

  /** A number that passes `test`; `expected` completes "expected ...". */
  checked(row: number, column: number, test: (value: number) => boolean, expected: string): number {
    const value = this.number(row, column);
    if (test(value)) return value;
    throw this.fault(row, column, `found ${this.text(row, column)}, but expected ${expected}. Correct the cell.`);
  }

  line(row: number): number {
    return this.rows[row].line;
  }

  fault(row: number, column: number, message: string): InputError {
    return new InputError(`${this.file}:${this.line(row)}: in column "${this.header[column]}", ${message}`);
  }
}
