/**
 * Expected pensions in today's money, before indexation. When a member retires decides which index applies for how
 * long, and nothing else about a member matters to a scenario, so any number of cohorts reduces to this one matrix.
 */
export interface Schedule {
  years: number;
  /** [year][retired]: paid during a year (from 0) to those who retire at the start of year `retired`. */
  payments: Float64Array;
  /** An amount that is never paid, and is worth its indexed face value: a liability known only by its value. */
  outstanding: number;
}

export const newSchedule = (years: number): Schedule => ({
  years,
  payments: new Float64Array(years * years),
  outstanding: 0,
});

export const payment = ({ years, payments }: Schedule, year: number, retired: number): number =>
  year < years && retired <= year ? payments[year * years + retired] : 0;

export function scheduleOf(
  years: number,
  paymentAt: (year: number, retired: number) => number,
  outstanding = 0,
): Schedule {
  const schedule = { ...newSchedule(years), outstanding };
  for (let year = 0; year < years; year++) {
    for (let retired = 0; retired <= year; retired++)
      schedule.payments[year * years + retired] = paymentAt(year, retired);
  }
  return schedule;
}

/** Weights on the log growth of index factors, before and after retirement. */
export interface Indexation {
  accrued: Record<string, number>;
  in_payment: Record<string, number>;
}

export const indexedOn = ({ accrued, in_payment }: Indexation): string[] => Object.keys({ ...accrued, ...in_payment });

/** A basket's growth, given each index's log growth. */
export const growthOf = (basket: Record<string, number>, logGrowth: (index: string) => number): number =>
  Math.exp(Object.entries(basket).reduce((total, [index, weight]) => total + weight * logGrowth(index), 0));
