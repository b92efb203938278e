import { OPTIMAL } from '../../../schemas/grid.js';
import type { StrategyEntry } from '../../../schemas/strategies.js';
import type { RowOf, TableName } from '../../../schemas/tables.js';
import { type Goal, type JudgedOn, judgedOn, rankingOf } from '../../evaluate/ranking.js';
import { distinct } from './charts.js';
import { type Estimate, level } from './format.js';
import { colourAt } from './theme.js';

/** What the report needs to know of a case's settings, to word and label what the tables hold. */
export interface CaseFacts extends Goal {
  name: string;
  confidence: number;
  method?: string;
  objective: string;
  meanWeight?: number;
  discounted: boolean;
  years?: number;
  periodsPerYear: number;
  rates: string[];
  /** Each strategy's type, by its name. */
  types: Record<string, StrategyEntry['type']>;
  /** Dynamic strategies, each with the fixed mix that starts as it does. */
  twins: [dynamic: string, fixed: string][];
}

/** Settings by their dotted keys, each value as text. */
export type Listing = Record<string, string>;

/** How the study asks for its figures to be presented. */
export interface Presentation {
  unit?: string;
  caveats: string[];
  funding_floor?: number;
}

const AMOUNTS = ['cvar', 'var', 'mean', 'median', 'sd', 'objective', 'conditional_shortfall', 'necessary_capital'];

export type Tables = Partial<Record<string, { case?: unknown }[]>>;

/** One case of a published result. */
export class Edition {
  private readonly own = new Map<TableName, unknown[]>();

  constructor(
    private readonly tables: Tables,
    readonly facts: CaseFacts,
    readonly report: Presentation,
    readonly overrides: Listing = {},
  ) {}

  rows<Name extends TableName>(name: Name): RowOf<Name>[] {
    const rows = this.own.get(name) ?? this.tables[name]?.filter((row) => row.case === this.facts.name) ?? [];
    this.own.set(name, rows);
    return rows as RowOf<Name>[];
  }

  get sample(): JudgedOn {
    return judgedOn(this.rows('risk'));
  }

  get scenarios(): string {
    return { tree: "the tree's scenarios", test: 'the test scenarios', train: 'the training scenarios' }[this.sample];
  }

  risk(strategy: string | undefined, measure: string, sample = this.sample): Estimate | undefined {
    const found = this.rows('risk').find(
      (row) => row.strategy === strategy && row.measure === measure && row.sample === sample,
    );
    if (!found || !AMOUNTS.includes(measure)) return found;
    return { value: this.denoised(found.value), std_error: found.std_error && this.denoised(found.std_error) };
  }

  /** The market's variables and the liabilities' belong to no strategy. */
  fan(variable: string, strategy: string | null = null): RowOf<'fans'>[] {
    return this.rows('fans').filter((row) => row.variable === variable && row.strategy === strategy);
  }

  /** A perfect hedge leaves only rounding, which is no figure to show. */
  denoised(amount: number): number {
    return Math.abs(amount) < 1e-7 * this.size ? 0 : amount;
  }

  /** Names the case, where a chart is of another than the one shown in full. */
  titled(title: string, lead: Edition): string {
    return this === lead ? title : `${title} (case ${this.facts.name})`;
  }

  get ranking(): string[] {
    return rankingOf(this.rows('risk'), this.facts);
  }

  /** The strategy that the report is about: the optimiser's, or else the best of the study's. */
  get subject(): string | undefined {
    return this.risk(OPTIMAL, 'cvar') ? OPTIMAL : this.ranking.at(0);
  }

  get allocation(): RowOf<'allocation'>[] {
    const { subject } = this;
    return this.rows('allocation').filter(({ strategy }) => strategy === subject);
  }

  /** Today's, not those of the backtest's dates. */
  get warnings(): string[] {
    const notes = this.rows('notes').filter(({ kind, date }) => ['warning', 'tail'].includes(kind) && !date);
    return distinct(notes.map(({ message }) => message));
  }

  /** The strategy that the blend consists of, if it is only one. */
  get sole(): string | undefined {
    const funds = this.rows('weights').filter(({ weight }) => weight !== 0);
    return funds.length === 1 ? funds[0].strategy : undefined;
  }

  /** In years, where the study or its tree says. */
  get horizon(): number | undefined {
    return this.rows('tree_nodes').at(-1)?.time ?? this.facts.years;
  }

  get period(): string {
    return { 1: 'year', 4: 'quarter' }[this.facts.periodsPerYear] ?? 'month';
  }

  get cvarName(): string {
    return `CVaR ${level(this.facts.confidence)}`;
  }

  /** The size of the fund, against which an amount is large or small. */
  get size(): number {
    const funding = this.rows('funding').at(0);
    return Math.max(Math.abs(funding?.wealth ?? 0), funding?.liability_value ?? 0);
  }

  /** A heading for amounts of money, with their unit if the study gives one. */
  money(what: string): string {
    return this.report.unit ? `${what}, ${this.report.unit}` : what;
  }

  /** The same in every chart and case. */
  readonly assetColour = (asset: string): string => {
    this.assets ??= distinct(((this.tables.allocation ?? []) as RowOf<'allocation'>[]).map((row) => row.asset));
    if (!this.assets.includes(asset)) this.assets.push(asset);
    return colourAt(this.assets.indexOf(asset));
  };
  private assets?: string[];

  /** The subject is blue, and any other strategy keeps the colour that it is first given. */
  readonly strategyColour = (strategy: string): string => {
    this.strategies ??= [this.subject ?? OPTIMAL];
    if (!this.strategies.includes(strategy)) this.strategies.push(strategy);
    return colourAt(this.strategies.indexOf(strategy));
  };
  private strategies?: string[];
}

export const objectiveName = ({ facts, cvarName }: Edition): string =>
  ({ cvar: cvarName, sd: 'standard deviation', targets: 'objective', entropic: 'entropic risk' })[facts.objective] ??
  facts.objective.replace('cvar', 'CVaR').replace('expected-', 'expected ');

/** For an objective that its name does not explain. */
export function objectiveMeaning({ facts: { objective, meanWeight = 0 } }: Edition): string | undefined {
  return {
    'mean-cvar': `Mean-CVaR is ${level(1 - meanWeight)} of CVaR less ${level(meanWeight)} of the mean surplus; lower is better.`,
    'expected-shortfall': 'Expected shortfall is the mean amount by which the surplus misses its target.',
    entropic: 'Entropic risk is a mean loss in which the bad scenarios weigh most.',
    targets: 'The objective is weighted final wealth less the weighted shortfalls from the targets; higher is better.',
  }[objective];
}
