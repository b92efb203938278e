/** Four significant digits, or a whole number with separators. */
export function amount(value: number | null | undefined): string {
  if (value === null || value === undefined) return '';
  const size = Math.abs(value);
  if (size >= 1e15 || (size < 1e-4 && size > 0)) return value.toExponential(2);
  if (size >= 1000) return `${Math.round(value)}`.replace(/\B(?=(\d{3})+$)/g, ',');
  return size === 0 ? '0' : value.toPrecision(4);
}

export const percent = (value: number | null | undefined, digits = 1): string =>
  value === null || value === undefined ? '' : `${(100 * value).toFixed(digits).replace(/^-(?=[0.]+$)/, '')}%`;

export const signed = (text: string): string => (/^[\d.,]*[1-9]/.test(text) ? `+${text}` : text);

export function withError(value: number, error: number | null, format: (value: number) => string = amount): string {
  if (!error) return format(value);
  const rounded = Number(error.toPrecision(2));
  return `${format(value)} ± ${format === amount && rounded < 1000 && rounded >= 1e-4 ? rounded : format(rounded)}`;
}

export function duration(seconds: number): string {
  if (seconds < 59.5) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function size(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

/** Aligned lines. A column whose cells below the first row all start like numbers is set to the right. */
export function columns(rows: readonly (readonly string[])[], indent = '  '): string[] {
  const layout = (rows[0] ?? []).map((_, i) => ({
    width: rows.reduce((widest, row) => Math.max(widest, row[i].length), 0),
    right: i > 0 && rows.slice(1).every((row) => /^([+-]?\d|$)/.test(row[i])),
  }));
  const pad = (cell: string, i: number) =>
    layout[i].right ? cell.padStart(layout[i].width) : cell.padEnd(layout[i].width);
  return rows.map((row) => (indent + row.map(pad).join('  ')).trimEnd());
}

export const print = (lines: readonly string[]): void => void process.stdout.write(`${lines.join('\n')}\n`);

export const printJson = (value: unknown): void => print([JSON.stringify(value, null, 2)]);
