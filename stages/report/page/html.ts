import type { TopLevelSpec } from 'vega-lite';

/** HTML that this code wrote, with charts still to be drawn. Anything else that enters a page is escaped. */
export class Markup {
  constructor(readonly pieces: (string | TopLevelSpec)[]) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

const escaped = (text: string) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

function piecesOf(content: Content): Markup['pieces'] {
  if (content instanceof Markup) return content.pieces;
  if (Array.isArray(content)) return content.flatMap(piecesOf);
  return content === false || content === null || content === undefined ? [] : [escaped(`${content}`)];
}

export const html = (fixed: TemplateStringsArray, ...contents: Content[]): Markup =>
  new Markup(fixed.flatMap((text, i) => [text, ...piecesOf(contents[i])]));

export const isEmpty = (content: Content): boolean => piecesOf(content).length === 0;

export interface Section {
  title: string;
  /** A section with none is left out. */
  body: Content;
}

export const paragraph = (...text: Content[]): Markup => html`<p>${text}</p>`;

export const list = (items: readonly Content[]): Content =>
  items.length > 0 && html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;

/** Side by side where there is room. */
export const grid = (...cells: Content[]): Content => !isEmpty(cells) && html`<div class="grid">${cells}</div>`;

export interface Captioned {
  title: string;
  /** How to read it. */
  reading?: string;
  /** The published tables that it is drawn from. */
  source?: string;
}

export function figure({ title, reading, source }: Captioned, body: Content, kind: string): Markup {
  const credit = source && html` <span class="source">Table: ${source}.</span>`;
  const caption = (reading || source) && html`<figcaption>${reading}${credit}</figcaption>`;
  return html`<figure class="${kind}"><h3>${title}</h3>${body}${caption}</figure>\n`;
}

/** On a narrow screen, a table with more columns than this becomes a list of cards. */
const NARROW_COLUMNS = 4;
/** In print, only a table with more rows than this may run over a page. */
const UNBROKEN_ROWS = 14;

/** The first column names the rows. The others are figures unless `prose`, and one that is empty is left out. */
export function table(caption: Captioned & { prose?: boolean }, head: string[], rows: string[][]): Content {
  if (rows.length === 0) return undefined;
  const shown = [...head.keys()].filter((i) => i > 0 && rows.some((row) => row[i]));
  const line = (row: string[]) =>
    html`<tr><th scope="row">${row[0]}</th>${shown.map((i) => html`<td data-label="${head[i]}">${row[i]}</td>`)}</tr>`;
  const kind = caption.prose ? 'prose' : shown.length >= NARROW_COLUMNS ? 'wide' : 'narrow';
  const heading = [0, ...shown].map((i) => html`<th scope="col">${head[i]}</th>`);
  return figure(
    caption,
    html`<table><thead><tr>${heading}</tr></thead><tbody>${rows.map(line)}</tbody></table>`,
    rows.length > UNBROKEN_ROWS ? `${kind} long` : kind,
  );
}
