import type { TopLevelSpec } from 'vega-lite';
import { type Axis, type Ruler, rulerOf } from './axes.js';
import { type Captioned, type Content, figure, html, Markup } from './html.js';
import { FONT, INK, MUTED, RULE } from './theme.js';

interface Point {
  x: number;
  y: number;
  colour: string;
}

/** What a chart shows, from the back to the front. A band or a line is the points that share a `series`. */
export interface Marks {
  bands?: (Point & { y2: number; series: string })[];
  boxes?: (Point & { x2: number; y2: number })[];
  /** Dashed, across the whole chart. */
  guides?: ({ x: number; colour?: string } | { y: number; colour?: string })[];
  segments?: (Point & { x2: number; y2: number })[];
  /** Every line has a `size`, its width, or none has. */
  lines?: (Point & { series: string; size?: number })[];
  dots?: (Point & { size: number })[];
  labels?: (Point & { text: string })[];
}

export interface Key {
  name: string;
  colour: string;
  shape: 'box' | 'line' | 'dashes' | 'dot';
}

export interface Plot extends Captioned, Marks {
  x: Axis;
  y: Axis;
  legend?: Key[];
}

/** One size, which a phone shows whole and a desktop or a sheet of paper shows two abreast. */
const [WIDTH, HEIGHT, ROW_HEIGHT] = [400, 220, 33];

const STYLES = {
  bands: { type: 'area' },
  boxes: { type: 'rect' },
  guides: { type: 'rule', strokeDash: [4, 3], strokeWidth: 1.2 },
  segments: { type: 'rule', strokeWidth: 1.5 },
  lines: { type: 'line', strokeWidth: 1.8, strokeJoin: 'round' },
  dots: { type: 'circle', opacity: 0.8 },
  labels: { type: 'text', align: 'left', baseline: 'middle', fontSize: 11 },
};

type Datum = Record<string, string | number>;

function axisOf({ title, rows }: Axis, { scale, ticks, labels }: Ruler) {
  const note = { linear: '', log: ' (log scale)', symlog: ' (log scale away from 0)' }[scale.type];
  // Only numbers and their formats enter an expression. Users' text reaches a chart as data.
  const labelExpr = `${JSON.stringify(labels)}[indexof(${JSON.stringify(ticks)}, datum.value)]`;
  return {
    scale: { ...scale, nice: false, ...(scale.type !== 'log' && { zero: false }) },
    axis: rows
      ? { title: null, values: ticks, labels: false }
      : { title: title ? title + note : null, values: ticks, labelExpr },
  };
}

function layerOf(kind: keyof Marks, values: Datum[], axes: Record<'x' | 'y', object>) {
  const has = (field: string) => field in values[0];
  const literal = (field: string, type: string) => ({ field, type, scale: null });
  return {
    data: { values },
    mark: STYLES[kind],
    encoding: {
      x: { field: 'x', type: 'quantitative', stack: null, ...axes.x },
      y: { field: 'y', type: 'quantitative', stack: null, ...axes.y },
      color: literal('colour', 'nominal'),
      ...(has('x2') && { x2: { field: 'x2' } }),
      ...(has('y2') && { y2: { field: 'y2' } }),
      ...(has('series') && { detail: { field: 'series' } }),
      ...(kind === 'lines' && { order: { value: null } }),
      ...(has('size') && { size: literal('size', 'quantitative') }),
      ...(has('text') && { text: { field: 'text' } }),
    },
  };
}

function specOf(plot: Plot, marks: (readonly [keyof Marks, Datum[]])[]): TopLevelSpec {
  const along = (field: 'x' | 'y') =>
    marks.flatMap(([, values]) => values.flatMap((at) => [at[field] ?? [], at[`${field}2`] ?? []].flat() as number[]));
  const [x, y] = [rulerOf(plot.x, along('x')), rulerOf(plot.y, along('y'))];
  const [[left, right], [bottom, top]] = [x.scale.domain, y.scale.domain];
  const spanning = (guide: Datum): Datum =>
    'x' in guide
      ? { colour: MUTED, ...guide, x2: guide.x, y: bottom, y2: top }
      : { colour: MUTED, ...guide, y2: guide.y, x: left, x2: right };
  const axes = { x: axisOf(plot.x, x), y: axisOf(plot.y, y) };
  const { rows } = plot.y;
  const padding = { left: rows ? 18 : 48, right: 22, top: rows ? 4 : 26, bottom: 38 };
  const lettering = { labelFontSize: 11, labelColor: MUTED, titleFontSize: 11, titleColor: INK };
  return {
    width: WIDTH - padding.left - padding.right,
    height: rows ? rows * ROW_HEIGHT : HEIGHT - padding.top - padding.bottom,
    autosize: 'none',
    padding,
    layer: marks.map(([kind, values]) => layerOf(kind, kind === 'guides' ? values.map(spanning) : values, axes)),
    config: {
      font: FONT,
      aria: false,
      view: { stroke: null },
      mark: { invalid: null },
      axis: { ...lettering, titleFontWeight: 'normal', gridColor: RULE, domain: false, ticks: false, labelPadding: 6 },
      axisX: { labelOverlap: false, labelFlush: false, titlePadding: 6 },
      axisY: { labelOverlap: false, titleAngle: 0, titleAlign: 'left', titleX: -padding.left, titleY: -12 },
    },
  } as TopLevelSpec;
}

/** A captioned chart, or nothing if it has no data. */
export function chart(plot: Plot): Content {
  const marks = (Object.keys(STYLES) as (keyof Marks)[])
    .map((kind) => [kind, (plot[kind] ?? []) as unknown as Datum[]] as const)
    .filter(([, values]) => values.length > 0);
  if (marks.every(([kind]) => kind === 'guides' || kind === 'labels')) return undefined;
  const keys = plot.legend?.map(
    ({ name, colour, shape }) => html`<span><i class="${shape}" style="background:${colour}"></i>${name}</span>`,
  );
  const picture = html`<div role="img" aria-label="${plot.title}">${new Markup([specOf(plot, marks)])}</div>`;
  return figure(plot, [keys && html`<div class="legend">${keys}</div>`, picture], 'chart');
}
