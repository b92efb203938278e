type Figure = number | null | undefined;

export type Format = (value: Figure) => string;

export interface Estimate {
  value: number;
  std_error: number | null;
}

/** With separators and a true minus sign, whatever the machine's locale. */
function fixed(value: number, decimals: number): string {
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split('.');
  const digits = whole.replace(/\B(?=(\d{3})+$)/g, ',') + (fraction ? `.${fraction}` : '');
  return value < 0 && /[1-9]/.test(digits) ? `−${digits}` : digits;
}

/** The decimals that show this many digits of a size. */
const decimalsFor = (size: number, digits: number) =>
  Math.max(0, digits - 1 - Math.floor(Math.log10(Number(size.toPrecision(digits)))));

function significant(value: number, digits: number): string {
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size >= 1e15 || size < 1e-4) return value.toExponential(digits - 1).replaceAll('-', '−');
  return fixed(value, decimalsFor(size, digits));
}

const orBlank =
  (format: (value: number) => string): Format =>
  (value) =>
    value === null || value === undefined ? '' : format(value);

export const amount = orBlank((value) => significant(value, 3));
export const count = orBlank((value) => fixed(value, 0));
export const decimal = orBlank((value) => fixed(value, 2));
export const percent = orBlank((value) => `${fixed(100 * value, 1)}%`);
export const finePercent = orBlank((value) => `${fixed(100 * value, 2)}%`);
export const pValue = orBlank((value) => (value < 0.001 ? '< 0.001' : fixed(value, 3)));

/** A setting or a tick, with no digit that it does not need. */
export const exact = (value: number): string => `${Number(value.toPrecision(6))}`.replace('-', '−');
export const level = (value: number): string => `${exact(100 * value)}%`;
export const years = (value: number): string => `${exact(value)} year${value === 1 ? '' : 's'}`;

export function compact(value: number): string {
  const size = Math.abs(value);
  if (size < 1000) return exact(value);
  if (size >= 1e15) return value.toExponential(0).replace('-', '−');
  const power = Math.floor(Math.log10(size) / 3 + 1e-9);
  return `${exact(value / 1000 ** power)}${['k', 'M', 'bn', 'tn'][power - 1]}`;
}

export const signed = (format: Format, value: number): string =>
  value > 0 && /[1-9]/.test(format(value)) ? `+${format(value)}` : format(value);

/** An amount and its error end at the same decimal, which leaves the error one digit or two. */
export function withError(estimate: Estimate | undefined, format = amount): string {
  if (!estimate?.std_error) return format(estimate?.value);
  const { value, std_error } = estimate;
  const rounded = Number(std_error.toPrecision(2));
  if (format !== amount) return `${format(value)} ± ${format(rounded)}`;
  const size = Math.max(rounded, Math.abs(value));
  if (size < 1e-4 || size >= 1e15 || rounded < 1e-6 * size) return `${amount(value)} ± ${significant(rounded, 2)}`;
  const decimals = Math.min(
    Math.max(decimalsFor(Math.abs(value), 3), decimalsFor(std_error, 1)),
    decimalsFor(rounded, 2),
  );
  return `${fixed(value, decimals)} ± ${fixed(rounded < 100 ? std_error : rounded, decimals)}`;
}

/** A period's last day, as a point on an axis of years. */
export const yearOf = (date: string): number => Number(date.slice(0, 4)) + Number(date.slice(5, 7)) / 12;

/** The month that ends at such a point. */
export function monthAt(year: number): string {
  const month = Math.round(12 * year) - 1;
  return `${Math.floor(month / 12)}-${`${(month % 12) + 1}`.padStart(2, '0')}`;
}

export const words = (identifier: string): string => identifier.replaceAll('_', ' ');
export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
