import { compact, exact, level, monthAt } from './format.js';

export interface Axis {
  title?: string;
  unit?: 'amount' | 'percent' | 'date';
  /** `heavy` becomes a symmetric log scale if the values dwarf `typical`; `log` is linear unless all are positive. */
  scale?: 'log' | 'heavy';
  typical?: number;
  /** Values that the axis must reach. */
  include?: number[];
  /** Whether it stops at the data, as time does. */
  tight?: boolean;
  /** Rows of a chart, from the top down, which label themselves. */
  rows?: number;
}

export interface Ruler {
  scale: { type: 'linear' | 'log' | 'symlog'; domain: number[]; constant?: number };
  ticks: number[];
  labels: string[];
}

/** Beyond this multiple of a typical value, a linear scale would flatten everything else. */
const HEAVY = 8;
const MOST_TICKS = 7;

const range = (from: number, to: number) => Array.from({ length: Math.max(0, to - from + 1) }, (_, i) => from + i);
const tidy = (value: number) => Number(value.toPrecision(12));

function linear(low: number, high: number, { tight, unit }: Axis): Omit<Ruler, 'labels'> {
  const least = (high - low) / (unit === 'date' && high - low < 4 ? 4 : 6);
  const power = 10 ** Math.floor(Math.log10(least));
  const steps = unit === 'date' ? [1 / 12, 0.25, 0.5, 1, 2, 5, 10, 20, 50] : [1, 2, 5, 10].map((k) => k * power);
  const step = steps.find((size) => size >= least) ?? least;
  const [first, last] = [low / step, high / step].map(tidy);
  const multiples = tight ? range(Math.ceil(first), Math.floor(last)) : range(Math.floor(first), Math.ceil(last));
  const ticks = multiples.map((k) => tidy(k * step));
  return { scale: { type: 'linear', domain: tight ? [low, high] : [ticks[0], ticks[ticks.length - 1]] }, ticks };
}

/** Round numbers from `low` to `high`, evenly spread on a log scale. */
function roundNumbers(low: number, high: number, most: number): number[] {
  const powers = range(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)));
  const within = (multiples: number[]) =>
    powers.flatMap((power) => multiples.map((k) => tidy(k * 10 ** power))).filter((at) => at >= low && at <= high);
  const found = [within([1, 2, 5]), within([1, 3])].find(({ length }) => length <= most) ?? within([1]);
  return found.filter((_, i) => i % Math.ceil(found.length / most) === 0);
}

function symlog(low: number, high: number, typical: number): Omit<Ruler, 'labels'> {
  const constant = 10 ** Math.floor(Math.log10(typical));
  const position = (value: number) => Math.sign(value) * Math.log1p(Math.abs(value) / constant);
  const gap = (position(high) - position(low)) / (MOST_TICKS + 3);
  const powers = range(0, Math.ceil(Math.log10(Math.max(high, -low) / constant)));
  const multiples = position(3 * constant) - position(constant) >= gap ? [1, 3] : [1];
  const sizes = [0];
  for (const size of powers.flatMap((power) => multiples.map((k) => tidy(k * constant * 10 ** power))))
    if (position(size) - position(sizes[sizes.length - 1]) >= gap) sizes.push(size);
  const ticks = [
    ...sizes
      .slice(1)
      .map((size) => -size)
      .reverse(),
    ...sizes,
  ].filter((at) => at >= low && at <= high);
  return { scale: { type: 'symlog', constant, domain: [low, high] }, ticks };
}

function scaleOf(axis: Axis, values: number[]): Omit<Ruler, 'labels'> {
  const all = [...values, ...(axis.include ?? [])];
  const [low, high] = [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))];
  const size = Math.max(-low, high);
  // Paths are stored to seven digits, so a narrower range is a constant.
  if (high - low <= 1e-5 * size) {
    const margin = axis.unit === 'date' ? 0.25 : size / 10 || 1;
    return linear(low - margin, high + margin, axis);
  }
  const isHeavy = axis.scale === 'heavy' && axis.typical && size > HEAVY * axis.typical;
  const isClearOfZero = low > (isHeavy ? (axis.typical ?? 0) / HEAVY : 0);
  if ((axis.scale === 'log' || isHeavy) && isClearOfZero && high > HEAVY * low)
    return { scale: { type: 'log', domain: [low, high] }, ticks: roundNumbers(low, high, MOST_TICKS) };
  if (isHeavy && !isClearOfZero) return symlog(Math.min(low, 0), Math.max(high, 0), axis.typical ?? 1);
  return linear(low, high, axis);
}

/** The scale that shows every one of `values`, so that no mark is ever clipped. */
export function rulerOf(axis: Axis, values: number[]): Ruler {
  if (axis.rows) return { scale: { type: 'linear', domain: [axis.rows, 0] }, ticks: range(1, axis.rows), labels: [] };
  const { scale, ticks } = scaleOf(axis, values);
  const label = (tick: number) => {
    if (axis.unit === 'date') return ticks.every(Number.isInteger) ? exact(tick) : monthAt(tick);
    if (axis.unit !== 'percent') return compact(tick);
    return Math.abs(tick) < 100 ? level(tick) : `${compact(tick)}×`;
  };
  return { scale, ticks, labels: ticks.map(label) };
}
