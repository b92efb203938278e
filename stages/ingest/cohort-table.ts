import { InputError } from '../../errors.js';
import { plain, quoted } from '../../formats/grid.js';
import type { Sheet } from '../../formats/sheet.js';

export type Years = 'calendar' | 'birth';

/** One sex's probabilities of death, by year and age. A period table has the one year 0. */
export type Rates = Map<number, { firstAge: number; deaths: number[] }>;

export const BIRTH_YEAR = ['year of birth', 'birth year', 'birthyear', 'yob', 'born', 'cohort', 'birth cohort'];

const BY_BIRTH = /cohort|years? of birth|birth.?year|\bborn\b|\byob\b/i;

/** What a table's years are. `doubt` is a hint from outside the file that they are years of birth. */
export function yearsOf(sheet: Sheet, column: number | undefined, given?: Years, doubt?: string): Years {
  if (given) return given;
  const title = column === undefined ? '' : sheet.header[column];
  if (BY_BIRTH.test(plain(title))) return 'birth';
  if (/calendar/i.test(title)) return 'calendar';
  const [word] = BY_BIRTH.exec([sheet.caption, ...sheet.header].join('\n')) ?? [];
  if (word || doubt) {
    throw new InputError(
      `${sheet.file} ${word ? `says ${quoted(word)}` : doubt}, so its years may be years of birth. ` +
        'Set `years: birth` beside its `file`, or `years: calendar`.',
    );
  }
  if (!/\bperiod\b|calendar/i.test(sheet.caption))
    sheet.warnings.push(
      'its years are read as calendar years. Set `years` to calendar, or to birth for a cohort table.',
    );
  return 'calendar';
}

/**
 * Members aged x at the end of one year were born x years before it, and meet q(x) in the next.
 * Where the table has no cohort so early or so late for an age, the nearest stands in.
 */
export function byCalendarYear(cohorts: Rates, file: string): Rates {
  const spans = new Map<number, { first: number; last: number }>();
  for (const [born, { firstAge, deaths }] of cohorts) {
    for (let age = firstAge; age < firstAge + deaths.length; age++) {
      const { first = born, last = born } = spans.get(age) ?? {};
      spans.set(age, { first: Math.min(first, born), last: Math.max(last, born) });
    }
  }
  if (spans.size === 0) return cohorts;
  const ages = [...spans].sort(([a], [b]) => a - b);
  const [[firstAge], [lastAge]] = [ages[0], ages[ages.length - 1]];
  if (ages.length <= lastAge - firstAge || lastAge > 200)
    throw new InputError(`${file} lacks some ages from ${firstAge} to ${lastAge}, or goes past 200. Correct its ages.`);
  const rates: Rates = new Map();
  const [from, to] = [Math.min(...cohorts.keys()) + firstAge, Math.max(...cohorts.keys()) + lastAge];
  for (let year = from + 1; year <= to + 1; year++) {
    const deaths = ages.map(([age, { first, last }]) => {
      const born = Math.min(last, Math.max(first, year - 1 - age));
      const cohort = cohorts.get(born);
      const rate = cohort?.deaths[age - cohort.firstAge];
      if (rate !== undefined) return rate;
      throw new InputError(`${file} has no rate at age ${age} for those born in ${born}. Add it.`);
    });
    rates.set(year, { firstAge, deaths });
  }
  return rates;
}
