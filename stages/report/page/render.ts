import { parse, View } from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import type { Markup } from './html.js';

async function svgOf(spec: TopLevelSpec): Promise<string> {
  const view = new View(parse(compile(spec).spec), { renderer: 'none' });
  const svg = await view.toSVG();
  view.finalize();
  // A tenth of a pixel is enough, and halves the file. Rectangles, which have an `h`, must still meet exactly.
  return svg.replace(/<[^>]+>/g, (tag) => tag.replace(/(?<= (?:d|transform|[xy]2)=")[^"h]+(?=")/g, toTenths));
}

const toTenths = (numbers: string) => numbers.replace(/\d+\.\d{2,}(e-\d+)?/g, (long) => `${+Number(long).toFixed(1)}`);

export async function render({ pieces }: Markup): Promise<string> {
  let page = '';
  for (const piece of pieces) page += typeof piece === 'string' ? piece : await svgOf(piece);
  return page;
}
