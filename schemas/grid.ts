import type { Mix, NamedStrategy, StrategyEntry, StrategySettings } from './strategies.js';

/** The names under which the optimiser's solution, and the backtest's first decision held fixed, are published. */
export const OPTIMAL = 'optimal';
export const FIRST_ALLOCATION = 'first-allocation';

const percent = (value: number) => `${Number((100 * value).toPrecision(10))}`;

/** How each setting of a grid shows in a strategy's name. */
const TAGS = {
  risky_share: percent,
  final_share: (value: number) => `to${percent(value)}`,
  multiplier: (value: number) => `m${value}`,
  floor_rate: (value: number) => `r${percent(value)}`,
  cap: (value: number) => `cap${percent(value)}`,
};

type Axis = keyof typeof TAGS;
type Point = Record<Axis, number>;
type Axes = Partial<Record<Axis, number | number[]>>;

/** Every combination of an entry's lists. A name depends on its own point alone, so a longer list renames nothing. */
export function expandGrid(entry: StrategyEntry, mixes: Record<string, Mix>): NamedStrategy[] {
  const given: Axes = entry;
  const axes = (Object.keys(TAGS) as Axis[]).filter((axis) => given[axis] !== undefined);
  const points = axes.reduce(
    (partial, axis) => partial.flatMap((point) => [given[axis]].flat().map((value) => ({ ...point, [axis]: value }))),
    [{}],
  ) as Point[];
  return points.map((point) => {
    const shown = axes.filter((axis) => (entry.name ? Array.isArray(given[axis]) : axis !== 'cap' || point.cap !== 1));
    const stem = entry.name ?? [entry.type, ...heldNames(entry)].join('-');
    const name = [stem, ...shown.map((axis) => TAGS[axis](point[axis]))].join('-');
    return { name, settings: settingsAt(entry, point, mixes) };
  });
}

function heldNames(entry: StrategyEntry): string[] {
  if (!('weights' in entry) || entry.weights === undefined) return [];
  if (typeof entry.weights === 'string') return [entry.weights];
  const held = Object.entries(entry.weights).filter(([, weight]) => weight !== 0);
  return held.map(([asset, weight]) => (weight === 1 ? asset : asset + percent(weight))).sort();
}

function settingsAt(entry: StrategyEntry, point: Point, mixes: Record<string, Mix>): StrategySettings {
  const lookUp = (mix: string | Mix) => (typeof mix === 'string' ? mixes[mix] : mix);
  const [safe, risky] = [lookUp(entry.safe), lookUp(entry.risky)];
  if (entry.type === 'target-date' || entry.type === 'cppi') return { ...point, type: entry.type, safe, risky };
  if (entry.weights !== undefined) return { type: entry.type, weights: lookUp(entry.weights) };
  const assets = Object.keys({ ...safe, ...risky });
  const weightOf = (asset: string) =>
    (1 - point.risky_share) * (safe[asset] ?? 0) + point.risky_share * (risky[asset] ?? 0);
  return { type: entry.type, weights: Object.fromEntries(assets.map((asset) => [asset, weightOf(asset)])) };
}

/** The assets that a strategy can hold. */
export const assetsHeldBy = (strategy: StrategySettings): string[] =>
  Object.keys('weights' in strategy ? strategy.weights : { ...strategy.safe, ...strategy.risky });

/** Whether a strategy plans on the training sample's median claims. */
export const needsOutlook = (strategy: StrategySettings): boolean => strategy.type === 'cppi';
