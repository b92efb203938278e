/** A calendar month, counted from January of year 0. A quarter or a year is known by its last month. */
export type Month = number;

export const MONTHS_IN = { month: 1, quarter: 3, year: 12 } as const;
export type Step = keyof typeof MONTHS_IN;

export const stepsPerYear = (step: Step): number => 12 / MONTHS_IN[step];

export const toMonth = (year: number, monthOfYear: number): Month => year * 12 + monthOfYear - 1;

/** The last month of the period that holds `month`. */
export const periodEnd = (month: Month, step: Step): Month => month + MONTHS_IN[step] - 1 - (month % MONTHS_IN[step]);

/** The month of `2022-09` or `2022-09-30`, or the last month of `2022Q3`. */
export function parseMonth(text: string): Month | undefined {
  const quarter = /^(\d{4})[- ]?Q([1-4])$/i.exec(text);
  if (quarter) return toMonth(Number(quarter[1]), 3 * Number(quarter[2]));
  const date = /^(\d{4})-(0[1-9]|1[0-2])(?:-(\d\d))?$/.exec(text);
  if (!date) return undefined;
  const month = toMonth(Number(date[1]), Number(date[2]));
  const day = Number(date[3] ?? 1);
  return day >= 1 && day <= lastDay(month).getUTCDate() ? month : undefined;
}

export const lastDay = (month: Month): Date => new Date(Date.UTC(Math.floor(month / 12), (month % 12) + 1, 0));

/** `2022-09` */
export const formatMonth = (month: Month): string => lastDay(month).toISOString().slice(0, 7);

/** `2022-09-30` */
export const formatDate = (month: Month): string => lastDay(month).toISOString().slice(0, 10);

/** The month of a setting that the study's schema has already checked. */
export const monthOf = (checked: string): Month => parseMonth(checked) as Month;
