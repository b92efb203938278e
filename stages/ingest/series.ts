import { InputError } from '../../errors.js';
import type { Sheet } from '../../formats/sheet.js';
import { formatMonth, type Month, periodEnd } from '../../schemas/calendar.js';
import type { FactorKind } from '../../schemas/factors.js';
import type { SeriesSettings } from '../../schemas/history.js';
import type { DatedRow } from './dated.js';
import {
  endsIrregularly,
  type Observation,
  type Observed,
  type Sampling,
  sampled,
  withoutRunningMonth,
} from './sampling.js';

/** A series as the planner resolves it: a column of one of the history's tables, or a combination of others. */
export type Recipe = Pick<SeriesSettings, 'unit' | 'values' | 'sample' | 'times'> & { dividends?: Recipe } & (
    | { table: number; column: string }
    | { combine: 'sum' | 'product' | 'ratio'; terms: Recipe[] }
  );

export interface DatedSheet {
  sheet: Sheet;
  rows: DatedRow[];
}

/** What the French data library and statistical packages write for no value. */
const SENTINELS = [-99.99, -999, -9999];

export const columnsOf = (recipe: Recipe): { table: number; column: string }[] => [
  ...('terms' in recipe ? recipe.terms.flatMap(columnsOf) : [recipe]),
  ...(recipe.dividends ? columnsOf(recipe.dividends) : []),
];

const keyOf = ({ month, day }: Observation) => 32 * month + day;

/** Works out one series of the history, period by period. */
export class Series {
  readonly periods: Map<Month, Observation>;
  readonly warnings = new Map<string, string>();
  /** Every return that was compounded, for a check of their size. */
  readonly returns: number[] = [];
  /** Where the series comes from, for messages. */
  readonly place: string;

  constructor(
    readonly name: string,
    readonly recipe: Recipe & { kind?: FactorKind },
    private readonly tables: readonly DatedSheet[],
    private readonly frequency: 'month' | 'quarter',
    private readonly asOf?: Month,
  ) {
    this.place =
      'terms' in recipe ? `history.series.${name}` : `${tables[recipe.table].sheet.file}: column "${recipe.column}"`;
    const { observations } = this.sample(this.observe(recipe), frequency, recipe.sample);
    this.periods = new Map(observations.map((observation) => [observation.month, observation]));
    if (this.periods.size === 0)
      throw new InputError(`${this.place} has no value for a whole ${frequency}. Fill it, or name another.`);
  }

  /** Nothing is ever filled in: a gap is the user's to close. */
  gap(month: Month): InputError {
    return new InputError(
      `${this.place} has no value for ${formatMonth(month)}. ` +
        'Add it, or set history.from after the gap; if the file is quarterly, set history.frequency to quarter.',
    );
  }

  private sample(observed: Observed, step: 'month' | 'quarter', how: Sampling = 'end'): Observed {
    const warn = (month: Month, days: number) =>
      this.warnings.set('stale', `its last value in ${formatMonth(month)} is ${days} days before the month's end.`);
    return sampled(observed, step, how, warn, this.asOf);
  }

  private observe(recipe: Recipe): Observed {
    const { times = 1, values = 'levels', dividends } = recipe;
    const plain = 'terms' in recipe ? this.combined(recipe) : this.column(recipe);
    const scaled = times === 1 ? plain : mapped(plain, (value) => times * value);
    if (dividends) return this.withDividends(scaled, recipe, dividends);
    if (values === 'levels') return scaled;
    const gross = mapped(scaled, (value, month) => {
      this.returns.push(value);
      if (values === 'log-returns') return Math.exp(value);
      if (value > -1) return 1 + value;
      throw new InputError(
        `${this.place} has a return of ${Number((100 * value).toPrecision(6))}% in ${formatMonth(month)}. ` +
          `Correct it, or add \`unit: percent\` to history.series.${this.name}.`,
      );
    });
    return this.chained(this.sample(gross, 'month', 'compound'));
  }

  private column(recipe: Recipe & { table: number; column: string }): Observed {
    const { sheet, rows } = this.tables[recipe.table];
    const position = sheet.column(recipe.column);
    const marks = [...SENTINELS, ...(sheet.reading.missing ?? [])];
    const given = rows.filter(({ row }) => !sheet.isMissing(row, position, marks));
    if (given.length === 0)
      throw new InputError(`${sheet.file}: column "${recipe.column}" is empty. Fill it, or name another.`);
    // A monthly series may share a file with daily ones.
    const daily = given.some(({ month }, i) => month === given[i - 1]?.month);
    // A file with a row a quarter may date each by its first month.
    const quarterly =
      this.frequency === 'quarter' && !daily && rows.every(({ month }) => month % 3 === rows[0].month % 3);
    const brief = !daily && given.length === 1 && rows.some(({ month }, i) => month === rows[i - 1]?.month);
    const isWhole = recipe === this.recipe && !recipe.times && (recipe.values ?? 'levels') === 'levels';
    const kept = daily ? given : withoutRunningMonth(given, this.asOf);
    const last = kept[kept.length - 1];
    if (!daily && !brief && last.month <= (this.asOf ?? last.month) && endsIrregularly(rows, last))
      this.warnings.set(
        'irregular',
        `its value of ${formatMonth(last.month)}-${`${last.day}`.padStart(2, '0')} stands for that whole month.`,
      );
    const observations = kept.map(({ row, month, day }) => ({
      month: quarterly ? periodEnd(month, 'quarter') : month,
      day: daily || brief ? day : 0,
      value: () => {
        const value = sheet.number(row, position, recipe.unit === 'percent' ? -2 : 0);
        const fault = isWhole && this.faultIn(value);
        if (!fault) return value;
        throw sheet.fault(row, position, `${formatMonth(month)} has ${sheet.text(row, position)}, ${fault}`);
      },
    }));
    return { observations, spacing: daily || brief ? 'days' : quarterly ? 'quarter' : 'month' };
  }

  /** Why the market cannot take a value for what it is meant to be. */
  faultIn(value: number): string | undefined {
    const { kind, unit } = this.recipe;
    if (!Number.isFinite(value)) return 'which is no number. Check what it is made from.';
    if (kind === 'index' && value <= 0) {
      return `but an index level must be positive. Give levels, or set \`values: returns\` or \`missing\` in history.series.${this.name}.`;
    }
    if (kind !== 'rate' || Math.abs(value) <= 1) return undefined;
    const remedy = unit === 'percent' ? 'Correct the cell.' : `Add \`unit: percent\` to history.series.${this.name}.`;
    return `which is a rate beyond 100% a year. ${remedy}`;
  }

  /** Terms meet day by day if all are daily and none has a sampling of its own, and otherwise period by period. */
  private combined({ combine, terms, unit, sample }: Recipe & { combine: string; terms: Recipe[] }): Observed {
    const raw = terms.map((term) => this.observe(term));
    const step = raw.some(({ spacing }) => spacing === 'quarter') ? 'quarter' : 'month';
    const daily = raw.every(({ spacing }, i) => spacing === 'days' && !terms[i].sample);
    const [lead, ...rest] = daily ? raw : raw.map((own, i) => this.sample(own, step, terms[i].sample ?? sample));
    const others = rest.map(({ observations }) => new Map(observations.map((own) => [keyOf(own), own])));
    const apply = (a: number, b: number) => (combine === 'sum' ? a + b : combine === 'product' ? a * b : a / b);
    // A sum hands its unit to its terms.
    const divisor = unit === 'percent' && combine !== 'sum' ? 100 : 1;
    const observations = lead.observations.flatMap((own) => {
      const all = [own, ...others.flatMap((other) => other.get(keyOf(own)) ?? [])];
      const value = (first: Month) => all.map((term) => term.value(first)).reduce(apply) / divisor;
      return all.length === terms.length ? [{ ...own, value }] : [];
    });
    return { observations, spacing: lead.spacing };
  }

  /** A period's gross return is (price + its share of a year's dividends) / the price before. */
  private withDividends(price: Observed, { sample }: Recipe, dividends: Recipe): Observed {
    const yearly = this.observe(dividends);
    const spacing = [price, yearly].some((own) => own.spacing === 'quarter') ? 'quarter' : 'month';
    const step = spacing === 'quarter' ? 3 : 1;
    const byMonth = ({ observations }: Observed) => new Map(observations.map((own) => [own.month, own]));
    const prices = byMonth(this.sample(price, spacing, sample));
    const paid = byMonth(this.sample(yearly, spacing, dividends.sample));
    const observations = [...prices.values()].flatMap((now) => {
      const [before, dividend] = [prices.get(now.month - step), paid.get(now.month)];
      if (!before || !dividend) return [];
      const value = (first: Month) => (now.value(first) + (dividend.value(first) * step) / 12) / before.value(first);
      return [{ ...now, value }];
    });
    return this.chained({ observations, spacing });
  }

  /** Gross returns as an index, which is 1 where the history starts. That may be the period before the first return. */
  private chained({ observations, spacing }: Observed): Observed {
    if (observations.length === 0) return { observations, spacing };
    const step = spacing === 'quarter' ? 3 : 1;
    const returns = new Map(observations.map((own) => [own.month, own]));
    const levels = [1];
    const levelAt = (month: Month, first: Month) => {
      // A quarter's mean reaches back before the history's first date.
      if (month < first) throw new InputError(`${this.place} is compounded, and has no mean. Remove \`sample\`.`);
      for (let next = first + levels.length * step; next <= month; next += step) {
        const gross = returns.get(next);
        if (!gross) throw this.gap(next);
        levels.push(levels[levels.length - 1] * gross.value(first));
      }
      return levels[(month - first) / step];
    };
    const months = [observations[0].month - step, ...returns.keys()];
    return {
      observations: months.map((month) => ({ month, day: 0, value: (first) => levelAt(month, first) })),
      spacing,
    };
  }
}

const mapped = ({ observations, spacing }: Observed, convert: (value: number, month: Month) => number): Observed => ({
  observations: observations.map((own) => ({ ...own, value: (first) => convert(own.value(first), own.month) })),
  spacing,
});
