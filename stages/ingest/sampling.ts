import { DAY_MS } from '../../formats/dates.js';
import { lastDay, type Month, periodEnd, type Step } from '../../schemas/calendar.js';
import { sum } from '../../schemas/records.js';
import { groupBy } from './groups.js';

export interface Observation {
  month: Month;
  /** 0 for a whole month or quarter. */
  day: number;
  /** Read only if the history reaches it, so that a bad cell outside its range does no harm. */
  value(first: Month): number;
}

export interface Observed {
  /** Oldest first. */
  observations: Observation[];
  spacing: 'days' | 'month' | 'quarter';
}

export type Sampling = 'end' | 'mean' | 'compound';

/** A weekend and a holiday can keep a month's first or last quotation this many days from its edge. */
const CLOSED_DAYS = 3;

type Day = Pick<Observation, 'month' | 'day'>;

const daysLeft = ({ month, day }: Day) => lastDay(month).getUTCDate() - day;
const dayNumber = (date: Day) => lastDay(date.month).getTime() / DAY_MS - daysLeft(date);
const isWeekend = (day: number) => [0, 6].includes(new Date(day * DAY_MS).getUTCDay());

/** The usual number of days between observations, up to a week. */
function gapOf(dates: readonly Day[]): number {
  const gaps = dates.slice(1).map((date, i) => dayNumber(date) - dayNumber(dates[i]));
  return Math.min(7, gaps.sort((a, b) => a - b)[Math.floor((gaps.length - 1) / 2)] ?? 1);
}

/** Whether another observation could still have come in the last one's month. */
function isUnfinished(last: Day, gap: number, weekends: boolean): boolean {
  const rest = Array.from({ length: daysLeft(last) }, (_, i) => dayNumber(last) + i + 1);
  return rest.slice(gap - 1).some((day) => weekends || !isWeekend(day));
}

/** The study's date vouches that the few days left of its month were holidays. */
const isVouchedFor = (last: Day, asOf?: Month) => last.month === asOf && daysLeft(last) <= CLOSED_DAYS;

/** A row a month at month ends may close with the day of the download, which ends no month. */
export function withoutRunningMonth<T extends Day>(dates: T[], asOf?: Month): T[] {
  const last = dates[dates.length - 1];
  const earlier = dates.slice(0, -1);
  const atEnds = earlier.length > 1 && earlier.every((date) => date.day > 0 && daysLeft(date) <= CLOSED_DAYS + 1);
  const sameDay = earlier.every(({ day }) => day === last.day);
  const running = atEnds && !sameDay && last.day > 0 && isUnfinished(last, 1, false) && !isVouchedFor(last, asOf);
  return running ? earlier : dates;
}

/** Whether a row a month, on no regular day, leaves it in doubt that the last one stands for its whole month. */
export function endsIrregularly(dates: readonly Day[], last: Day): boolean {
  const regular = dates.every(({ day }) => Math.abs(day - last.day) <= CLOSED_DAYS);
  return last.day > CLOSED_DAYS + 1 && daysLeft(last) > CLOSED_DAYS && !regular;
}

/** A value for each whole period. `warn` hears of one whose last observation is well before its end. */
export function sampled(
  { observations, spacing }: Observed,
  step: Exclude<Step, 'year'>,
  how: Sampling,
  warn: (month: Month, days: number) => void,
  asOf?: Month,
): Observed {
  if (spacing === step || spacing === 'quarter' || observations.length === 0) return { observations, spacing };
  const groups = groupBy(observations, ({ month }) => periodEnd(month, step));
  const gap = spacing === 'days' ? gapOf(observations) : 0;
  let doubtful: Month | undefined;
  if (spacing === 'days') {
    const [first, last] = [observations[0], observations[observations.length - 1]];
    const weekends = observations.filter((date) => isWeekend(dayNumber(date))).length > observations.length / 5;
    if (isUnfinished(last, gap, weekends)) doubtful = last.month;
    if (doubtful && !isVouchedFor(last, asOf)) groups.delete(doubtful);
    if (how !== 'end' && first.day > gap + CLOSED_DAYS) groups.delete(periodEnd(first.month, step));
  }
  const whole = [...groups].filter(([period, own]) =>
    how === 'end'
      ? own[own.length - 1].month === period
      : new Set(own.map(({ month }) => month)).size === (step === 'month' ? 1 : 3),
  );
  const periods = whole.map(([month, own]): Observation => {
    const last = own[own.length - 1];
    function value(first: Month): number {
      if (month === doubtful || (spacing === 'days' && daysLeft(last) > gap + CLOSED_DAYS)) warn(month, daysLeft(last));
      if (how === 'end') return last.value(first);
      const values = own.map((observation) => observation.value(first));
      return how === 'mean' ? sum(values) / values.length : values.reduce((growth, gross) => growth * gross, 1);
    }
    return { month, day: 0, value };
  });
  return { observations: periods, spacing: step };
}
