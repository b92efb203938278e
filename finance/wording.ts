// Numbers as messages show them.

export const rounded = (value: number): number => Number(value.toPrecision(4));

export const percent = (rate: number): string => `${rounded(100 * rate)}%`;

/** Enough digits that the figure, typed back into the study, is feasible within the solver's tolerance. */
export const exactPercent = (share: number): string => `${Number((100 * share).toFixed(10))}%`;

export const figure = (amount: number): string => `${Number(amount.toPrecision(8))}`;

const DIGITS = 5;

/** Rounded so that a nearest feasible amount is still feasible when typed into the study. `unit` is the fund's size. */
export function roundedUp(amount: number, unit: number): number {
  const magnitude = Math.floor(Math.log10(Math.max(Math.abs(amount), unit / 1000)));
  const step = 10 ** (magnitude + 1 - DIGITS);
  return Number((step * Math.ceil(amount / step - 1e-7)).toPrecision(DIGITS + 1));
}

export const roundedDown = (amount: number, unit: number): number => 0 - roundedUp(-amount, unit);
