import { mapValues } from './records.js';
import type { Mix, ModuleSource, NamedStrategy, StrategyEntry, StrategySettings } from './strategies.js';

/** The names under which the optimiser's solution, and the backtest's first decision held fixed, are published. */
export const OPTIMAL = 'optimal';
export const FIRST_ALLOCATION = 'first-allocation';

const percent = (value: number) => `${Number((100 * value).toPrecision(10))}`;

/** How each setting of a grid shows in a strategy's name. */
const TAGS = {
  risky_share: percent,
  final_share: (value: number) => `to${percent(value)}`,
  multiplier: (value: number) => `m${value}`,
  risk_aversion: (value: number) => `g${value}`,
  floor: (value: number) => `k${percent(value)}`,
  floor_rate: (value: number) => `r${percent(value)}`,
  cap: (value: number) => `cap${percent(value)}`,
};

type Axis = keyof typeof TAGS;
type Point = Record<Axis, number>;
type Axes = Partial<Record<Axis, number | number[]>>;

/** Every combination of an entry's lists. A name depends on its own point alone, so a longer list renames nothing. */
export function pointsOf(entry: StrategyEntry): { name: string; point: Point }[] {
  const given = entry as Axes;
  const axes = (Object.keys(TAGS) as Axis[]).filter((axis) => given[axis] !== undefined);
  const points = axes.reduce(
    (partial, axis) => partial.flatMap((point) => [given[axis]].flat().map((value) => ({ ...point, [axis]: value }))),
    [{}],
  ) as Point[];
  return points.map((point) => {
    const shown = axes.filter((axis) => (entry.name ? Array.isArray(given[axis]) : axis !== 'cap' || point.cap !== 1));
    return { name: [entry.name ?? stemOf(entry), ...shown.map((axis) => TAGS[axis](point[axis]))].join('-'), point };
  });
}

function stemOf(entry: StrategyEntry): string {
  if (entry.type === 'module') return entry.module.replace(/^.*[\\/]|\.\w+$/g, '');
  if (!('weights' in entry) || entry.weights === undefined) return entry.type;
  if (typeof entry.weights === 'string') return `${entry.type}-${entry.weights}`;
  const held = Object.entries(entry.weights).filter(([, weight]) => weight !== 0);
  return [entry.type, ...held.map(([asset, weight]) => (weight === 1 ? asset : asset + percent(weight))).sort()].join(
    '-',
  );
}

export function expandGrid(
  entry: StrategyEntry,
  mixes: Record<string, Mix>,
  sourceOf: (module: string) => ModuleSource,
): NamedStrategy[] {
  const lookUp = (mix: string | Mix) => (typeof mix === 'string' ? mixes[mix] : mix);

  function settingsAt(point: Point): StrategySettings {
    if (entry.type === 'module') return { type: 'module', source: sourceOf(entry.module), options: entry.options };
    if (entry.type === 'two-fund' || entry.type === 'floor-rule') {
      const [hedge, performance] = [entry.hedge, entry.performance].map((mix) => (mix ? lookUp(mix) : undefined));
      return { type: 'two-fund', risk_aversion: point.risk_aversion, floor: point.floor ?? 0, hedge, performance };
    }
    const [safe, risky] = [lookUp(entry.safe), lookUp(entry.risky)];
    const mixed = (share: number) =>
      mapValues({ ...safe, ...risky }, (_, asset) => (1 - share) * (safe[asset] ?? 0) + share * (risky[asset] ?? 0));
    switch (entry.type) {
      case 'buy-and-hold':
      case 'fixed-mix':
        return { type: entry.type, weights: entry.weights ? lookUp(entry.weights) : mixed(point.risky_share) };
      case 'static-twin':
        // What extended CPPI holds at a funding ratio of 1.
        return { type: 'fixed-mix', weights: mixed(Math.min(point.multiplier * (1 - point.floor), point.cap)) };
      default:
        return { ...point, type: entry.type, safe, risky };
    }
  }
  return pointsOf(entry).map(({ name, point }) => ({ name, settings: settingsAt(point) }));
}

/** The assets that a strategy can hold, of `all`. */
export function assetsHeldBy(strategy: StrategySettings, all: readonly string[]): readonly string[] {
  if ('weights' in strategy) return Object.keys(strategy.weights);
  return 'safe' in strategy ? Object.keys({ ...strategy.safe, ...strategy.risky }) : all;
}

/** The part of its briefing that a strategy cannot do without. */
export function needOf(strategy: StrategySettings): 'outlook' | 'twoFunds' | 'chosen' | undefined {
  if (strategy.type === 'two-fund') return strategy.hedge && strategy.performance ? undefined : 'twoFunds';
  return strategy.type === 'cppi' ? 'outlook' : strategy.type === 'chosen-mix' ? 'chosen' : undefined;
}
