const DIGITS = 5;

/** Rounded up (1) or down (-1), so that a nearest feasible amount is still feasible when typed into the study. */
export function rounded(amount: number, direction: 1 | -1, unit: number): number {
  const magnitude = Math.floor(Math.log10(Math.max(Math.abs(amount), unit / 1000)));
  const step = 10 ** (magnitude + 1 - DIGITS);
  return Number((direction * step * Math.ceil((direction * amount) / step - 1e-7)).toPrecision(DIGITS + 1));
}

export const figure = (amount: number): string => `${Number(amount.toPrecision(8))}`;
