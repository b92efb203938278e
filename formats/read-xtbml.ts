import { InputError } from '../errors.js';
import { type Grid, gridOf, type RawCell, type Reading } from './grid.js';

interface Table {
  axes: string[];
  rows: RawCell[][];
  lines: number[];
  caption: string[];
}

/** The Society of Actuaries' XML, as a row for each rate under its axes' names and qx. Its tables are sheets 1, 2, ... */
export function readXtbml(text: string, file: string, { sheet }: Reading): Grid {
  const tables: Table[] = [];
  const heading: string[] = [];
  let [line, outer, closed] = [1, '', false];
  for (const piece of text.split('<')) {
    const [, tag, attributes, content = ''] = /^([/\w]+)(\s[^>]*|\/)?>(.*)/s.exec(piece) ?? [];
    const key = /\b(?:t|id)=["']([^"']*)/.exec(attributes ?? '')?.[1].trim();
    const table = tables.at(-1);
    if (tag === 'Table') tables.push({ axes: [], rows: [], lines: [line], caption: [...heading] });
    if (tag === 'AxisDef') table?.axes.push(key ?? '');
    if (tag === 'Axis') outer = key ?? outer;
    if (tag === '/XTbML') closed = true;
    if (['TableName', 'TableDescription', 'AxisName'].includes(tag)) (table?.caption ?? heading).push(content);
    // As the Society's CSV export puts it.
    if (tag === 'ScalingFactor') (table?.caption ?? heading).push(`Scaling Factor: ${content.trim()}`);
    if (tag === 'Y' && table) {
      const rate = content.trim() !== '' && Number.isFinite(Number(content)) ? Number(content) : content.trim();
      table.rows.push([...(table.axes.length > 1 ? [outer] : []), key ?? '', rate]);
      table.lines.push(line);
    }
    line += piece.split('\n').length - 1;
  }
  if (!closed || tables.length === 0) throw new InputError(`${file} is not a whole XTbML file. Download it again.`);
  const gridFrom = ({ axes, rows, lines, caption }: Table): Grid => ({
    ...gridOf([[...axes, 'qx'], ...rows], lines),
    caption: caption.join('\n'),
  });
  const chosen = tables[Number(sheet ?? (tables.length === 1 ? 1 : 0)) - 1];
  if (chosen) return gridFrom(chosen);
  const ultimate = tables.filter(({ axes }) => !axes.some((axis) => /duration/i.test(axis)));
  if (sheet === undefined && ultimate.length === 1) {
    const number = tables.indexOf(ultimate[0]) + 1;
    const warnings = [`only the ultimate table is read, not the select rates. Set \`sheet: ${number}\` to confirm it.`];
    return { ...gridFrom(ultimate[0]), warnings };
  }
  const choice = tables.map(({ axes }, i) => `${i + 1} (by ${axes.join(' and ')})`).join(', ');
  throw new InputError(`${file} has the tables ${choice}. Set \`sheet\` to the number of one.`);
}
