import { InputError, suggest } from '../../errors.js';
import { multiply, type Row } from '../../numerics/kernels.js';
import { lanesOf, newRows } from '../../numerics/rows.js';
import type { Mix } from '../../schemas/strategies.js';
import type { Horizon, Position, Strategy } from './strategy.js';

/** All that a strategy knows when it decides, in one scenario. */
export interface StrategyState {
  /** Counts decisions from 0. In a backtest, it counts the dates. */
  period: number;
  /** Years since the strategy began. In a backtest, that is since its first date. */
  time: number;
  /** Years to the study's horizon, which in a backtest moves on with each date. */
  yearsLeft: number;
  wealth: number;
  /** The value of the remaining claims; 0 where the study has none. */
  liability: number;
  /** Null while there is no liability. */
  fundingRatio: number | null;
  /** The weights that it last chose in this scenario, with every asset listed; undefined at first. */
  previous?: Readonly<Record<string, number>>;
  assets: readonly string[];
}

/**
 * The default export of a strategy's module: weights by asset, which sum to 1. It must depend on its arguments alone,
 * because scenarios run in any order, on any thread, and their results are cached.
 */
export type StrategyFunction<Options = Record<string, unknown>> = (
  state: StrategyState,
  options: Options,
) => Record<string, number>;

export interface LoadedModule {
  /** For messages. */
  file: string;
  decide: StrategyFunction;
  /** Where in the user's files an error was thrown, such as `rule.js:12`. */
  locate(error: unknown): string | undefined;
}

/** A strategy of the user's own, which is asked about one scenario at a time. */
export class CustomStrategy implements Strategy {
  readonly sleeves: Mix[];
  private readonly weights: Row[];
  /** Frozen, because a strategy that sorted it would send its weights to the wrong assets. */
  private readonly assets: readonly string[];
  private previous: (Mix | undefined)[] = [];

  constructor(
    private readonly module: LoadedModule,
    private readonly options: Record<string, unknown>,
    private readonly horizon: Horizon,
    assets: readonly string[],
  ) {
    this.assets = Object.freeze([...assets]);
    this.sleeves = assets.map((asset) => ({ [asset]: 1 }));
    this.weights = newRows(assets.length);
  }

  consider({ period, wealth, liability, lanes }: Position): void {
    const { assets, horizon } = this;
    const years = period / horizon.periodsPerYear;
    const [wealths, liabilities, weights] = [
      lanesOf(wealth),
      lanesOf(liability),
      this.weights.map((row) => lanesOf(row)),
    ];
    if (period === 0) this.previous = Array.from({ length: lanes.scenarios }, () => horizon.past?.chosen);
    for (let lane = 0; lane < lanes.scenarios; lane++) {
      const state: StrategyState = {
        period: (horizon.past?.decisions ?? 0) + period,
        time: (horizon.elapsed ?? 0) + years,
        yearsLeft: horizon.periods / horizon.periodsPerYear - years,
        wealth: wealths[lane],
        liability: liabilities[lane],
        fundingRatio: liabilities[lane] > 0 ? wealths[lane] / liabilities[lane] : null,
        previous: this.previous[lane],
        assets,
      };
      const chosen = this.ask(state);
      if (typeof chosen === 'string') {
        const scenario = lanes.sample ? `${lanes.sample} scenario ${lanes.first + lane + 1}` : 'every scenario';
        throw new InputError(`${this.module.file}, at period ${state.period} of ${scenario}: ${chosen}`);
      }
      this.previous[lane] = chosen;
      for (let asset = 0; asset < assets.length; asset++) weights[asset][lane] = chosen[assets[asset]];
    }
  }

  invest(amounts: Row[], { wealth }: Position): void {
    for (let asset = 0; asset < amounts.length; asset++) multiply(amounts[asset], this.weights[asset], wealth);
  }

  /** A weight for every asset, or what went wrong. */
  private ask(state: StrategyState): Mix | string {
    try {
      return checked(this.module.decide(state, this.options), this.assets);
    } catch (error) {
      const place = this.module.locate(error);
      return `the strategy threw "${error instanceof Error ? error.message : error}"${place ? ` at ${place}` : ''}. Correct it.`;
    }
  }
}

const shown = (value: unknown) => (typeof value === 'number' ? `${value}` : (JSON.stringify(value) ?? 'nothing'));

function checked(answer: unknown, assets: readonly string[]): Mix | string {
  if (answer instanceof Promise) {
    // Left unhandled, its rejection would end the thread before this message arrived.
    answer.catch(() => {});
    return 'the strategy returned a promise. Remove `async`, and return the weights themselves.';
  }
  if (typeof answer !== 'object' || answer === null || Symbol.iterator in answer) {
    const what = answer instanceof Map ? 'a Map' : shown(answer);
    return `the strategy returned ${what}. Return weights such as { ${assets[0]}: 1 }.`;
  }
  const weights: Mix = {};
  for (const asset of assets) weights[asset] = 0;
  let total = 0;
  for (const [asset, weight] of Object.entries(answer)) {
    if (!assets.includes(asset))
      return `the strategy holds "${asset}", which is not an asset. ${suggest(asset, assets)}`;
    if (!Number.isFinite(weight)) return `the weight of ${asset} is ${shown(weight)}. Return a finite number.`;
    weights[asset] = weight;
    total += weight;
  }
  return Math.abs(total - 1) <= 1e-9
    ? weights
    : `the weights sum to ${Number(total.toPrecision(10))}. Make them sum to 1.`;
}
