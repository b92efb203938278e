import type { Trajectory } from '../markets/replay.js';
import { growthOf, type Indexation, payment, type Schedule, scheduleOf } from './schedule.js';

/** A schedule carried along a known trajectory, whose times count steps since the schedule's date. */
export function realisedPensions(
  schedule: Schedule,
  indexation: Indexation,
  trajectory: Trajectory,
  stepsPerYear: number,
) {
  const level = (basket: Record<string, number>, time: number) => growthOf(basket, (index) => trajectory[index][time]);

  /** What a year pays, at the indices of `time`, to those who retire in years 0 to `lastRetired`. */
  function inPayment(year: number, lastRetired: number, time: number): number {
    let units = 0;
    for (let retired = 0; retired <= lastRetired; retired++) {
      const fixedAt = Math.min(retired * stepsPerYear, time);
      const conversion = level(indexation.accrued, fixedAt) / level(indexation.in_payment, fixedAt);
      units += payment(schedule, year, retired) * conversion;
    }
    return units * level(indexation.in_payment, time);
  }

  return {
    /** The claim at the end of the step into `time`. */
    claim(time: number): number {
      const year = Math.ceil(time / stepsPerYear) - 1;
      return inPayment(year, year, time) / stepsPerYear;
    },

    /** The schedule as seen from `time`. Part-way through a year, each of its years straddles two of the original's. */
    remaining(time: number): Schedule {
      const whole = Math.floor(time / stepsPerYear);
      const fraction = time / stepsPerYear - whole;
      const accrued = level(indexation.accrued, time);
      const after = (years: number, year: number, retired: number) =>
        retired === 0
          ? inPayment(year + years, years, time)
          : accrued * payment(schedule, year + years, retired + years);
      return scheduleOf(
        Math.max(1, schedule.years - whole),
        (year, retired) => (1 - fraction) * after(whole, year, retired) + fraction * after(whole + 1, year, retired),
        schedule.outstanding * level(indexation.in_payment, time),
      );
    },
  };
}

/** The schedule after an instant jump in the indices, given as log changes. */
export function reindexed(schedule: Schedule, indexation: Indexation, jump: (index: string) => number): Schedule {
  const [accrued, inPayment] = [growthOf(indexation.accrued, jump), growthOf(indexation.in_payment, jump)];
  return scheduleOf(
    schedule.years,
    (year, retired) => payment(schedule, year, retired) * (retired === 0 ? inPayment : accrued),
    schedule.outstanding * inPayment,
  );
}
