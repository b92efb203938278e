/** Its ends may be infinite, or equal. */
export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

export const clamp = (value: number, { lower, upper }: Interval): number => Math.min(Math.max(value, lower), upper);
