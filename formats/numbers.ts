import type { RawCell } from './grid.js';

export type DecimalMark = 'point' | 'comma';

const MISSING = /^(|\.{1,3}|-{1,3}|[–—:]|#?n\/?a|#n\/a n\/a|n\.[ad]\.?|nd|nan|nat|null|none|<na>|\\n)$/i;

export const isMissingMark = (cell: RawCell): boolean => typeof cell === 'string' && MISSING.test(cell);

/** Sign, digits with their marks, exponent, per cent sign. */
const SPELLING = /^([+-]?)([\d.,][\d.,' ]*?)(?:e([+-]?\d{1,3}))? ?(%?)$/i;

/** Thousands come in threes, or in India in twos before the last three. */
const DIGITS = {
  point: /^(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d*))?$/,
};

/** With no currency sign, and with any kind of minus in front. */
function tidied(text: string): string {
  return text
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .replace(/’/g, "'")
    .replace(/[−–]/g, '-')
    .replace(/^([+(-]?)[$€£¥] *| ?[$€£¥](?=\)?$)/, '$1')
    .replace(/^\((.*)\)(%?)$/, '-$1$2')
    .replace(/^(\d.*)-$/, '-$1');
}

/**
 * The number times a power of ten, or NaN. A per cent sign takes that power's place, so that it never counts twice.
 * Shifting the decimal point in the text makes 3.5 per cent the very same number as 0.035.
 */
export function parseNumber(text: string, mark: DecimalMark, powerOfTen = 0): number {
  const [, sign, digits, exponent = 0, percent] = (text.length <= 400 && SPELLING.exec(tidied(text))) || [];
  const [, whole, , fraction = ''] = (digits && DIGITS[mark].exec(digits)) || [];
  if (!whole && !fraction) return Number.NaN;
  return Number(`${sign}${whole?.replace(/\D/g, '')}.${fraction}e${Number(exponent) + (percent ? -2 : powerOfTen)}`);
}

/** Digits with a decimal point, which no reader could take for thousands. */
export const isPlainNumber = (text: string): boolean =>
  /^-?(\d+|0?\.\d+|\d+\.(\d\d?|\d{4,}))$/.test(text) && text.length <= 400;

export const isNumber = (cell: RawCell): boolean =>
  typeof cell === 'number' ||
  isPlainNumber(cell) ||
  !Number.isNaN(parseNumber(cell, 'point')) ||
  !Number.isNaN(parseNumber(cell, 'comma'));

/** The only decimal mark with which the text is a number, if there is just one. */
export function markShownBy(text: string): DecimalMark | undefined {
  // 01.2020 may be a month.
  if (!/[.,]/.test(text) || /^\d\d?\.(19|20)\d\d$/.test(text)) return undefined;
  if (isPlainNumber(text)) return 'point';
  const [point, comma] = [parseNumber(text, 'point'), parseNumber(text, 'comma')].map((value) => !Number.isNaN(value));
  return point === comma ? undefined : point ? 'point' : 'comma';
}
