/** Numbers as messages show them. */
export const rounded = (value: number): number => Number(value.toPrecision(4));
export const percent = (rate: number): string => `${rounded(100 * rate)}%`;
