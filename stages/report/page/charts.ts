import { sum } from '../../../schemas/records.js';
import type { Axis } from './axes.js';
import { level } from './format.js';
import type { Captioned, Content } from './html.js';
import { chart, type Key, type Marks, type Plot } from './plot.js';
import { BLUE, INK, SHADES } from './theme.js';

export const distinct = <T>(values: readonly T[]): T[] => [...new Set(values)];

export const YEARS_AHEAD: Axis = { title: 'Years ahead', tight: true };
export const DATES: Axis = { unit: 'date', tight: true };

export interface Series {
  name: string;
  colour: string;
  points: { x: number; y: number }[];
}

/** A line for each series, the first on top, and thicker if it is named as the `subject`. A series of one point is a dot. */
export function linesOf(series: Series[], subject?: string): Required<Pick<Plot, 'lines' | 'dots' | 'legend'>> {
  const drawn = series.filter(({ points }) => points.length > 0);
  const widthOf = (name: string) => (subject === undefined ? {} : { size: name === subject ? 2.6 : 1.4 });
  return {
    lines: drawn
      .toReversed()
      .flatMap(({ name, colour, points }) => points.map((at) => ({ ...at, colour, series: name, ...widthOf(name) }))),
    dots: drawn.flatMap(({ colour, points }) => (points.length === 1 ? { ...points[0], colour, size: 40 } : [])),
    legend: drawn.map(({ name, colour }) => ({ name, colour, shape: 'line' })),
  };
}

export interface Quantile {
  time: number;
  quantile: number;
  value: number;
}

/** A median, and a band from each of `tails` to its mirror. */
export function fanOf(rows: readonly Quantile[], tails: number[]): Marks & { legend: Key[] } {
  const at = (wanted: number) => rows.filter(({ quantile }) => Math.abs(quantile - wanted) < 1e-9);
  const shades = SHADES.slice(-tails.length);
  const median = linesOf([
    { name: 'median', colour: BLUE, points: at(0.5).map((row) => ({ x: row.time, y: row.value })) },
  ]);
  const spans = tails.flatMap((tail, i) => {
    const upper = at(1 - tail);
    return at(tail).map((row, t) => ({
      x: row.time,
      y: row.value,
      y2: upper[t].value,
      colour: shades[i],
      series: `${i}`,
    }));
  });
  const keys = tails.map(
    (tail, i): Key => ({ name: `${level(tail)} to ${level(1 - tail)}`, colour: shades[i], shape: 'box' }),
  );
  return {
    ...median,
    ...(median.dots.length > 0 ? { segments: spans.map((span) => ({ ...span, x2: span.x })) } : { bands: spans }),
    legend: [...median.legend, ...keys.reverse()],
  };
}

/** As many letters as fit across a chart. */
const LONGEST_LABEL = 56;

/** Each row's name goes above its marks, where a long one has room on any screen. */
export function rowLabels(names: string[], x: number): Marks['labels'] {
  return names.map((name, row) => {
    const letters = [...name];
    const text = letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join('')}…` : name;
    return { x, y: row + 0.25, text, colour: INK };
  });
}

export interface Holding {
  asset: string;
  weight: number;
}

/** Long positions stack up from 0, and short ones down. */
export function stacked(holdings: readonly Holding[]): { asset: string; from: number; to: number }[] {
  return holdings.flatMap(({ asset, weight }, i) => {
    const from = sum(holdings.slice(0, i).map((held) => (held.weight * weight > 0 ? held.weight : 0)));
    // Rounded, so that a sum of 1.0000000002 does not stretch the axis.
    return Math.abs(weight) < 1e-6 ? [] : { asset, from, to: Number((from + weight).toFixed(5)) };
  });
}

export const assetKeys = (assets: string[], colourOf: (asset: string) => string): Key[] =>
  distinct(assets).map((name) => ({ name, colour: colourOf(name), shape: 'box' }));

/** A bar for each allocation. */
export function allocationChart(
  caption: Captioned,
  rows: { name: string; holdings: readonly Holding[] }[],
  colourOf: (asset: string) => string,
): Content {
  const held = rows.filter(({ holdings }) => holdings.length > 0);
  const boxes = held.flatMap(({ holdings }, row) =>
    stacked(holdings).map(({ asset, from, to }) => ({
      asset,
      x: from,
      x2: to,
      y: row + 0.48,
      y2: row + 0.92,
      colour: colourOf(asset),
    })),
  );
  return chart({
    ...caption,
    x: { title: 'Share of wealth', unit: 'percent', include: [0, 1], tight: true },
    y: { rows: held.length },
    boxes,
    labels: rowLabels(
      held.map(({ name }) => name),
      Math.min(0, ...boxes.map(({ x2 }) => x2)),
    ),
    legend: assetKeys(boxes.map(({ asset }) => asset).sort(), colourOf),
  });
}
