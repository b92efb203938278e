import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../errors.js';
import { type Grid, gridOf, lineInFile, type Piece, type Reading, titlesAmong } from './grid.js';

/** Two spaces or more, which lets a title or a date hold one. */
const GUTTER = '  ';
/** The rarer a character is within a cell, the earlier it comes. */
const SEPARATORS = ['\t', ';', '|', ',', GUTTER, ' '];
const SAMPLED_LINES = 400;

const tokensOf = (line: string, separator: string) => [
  ...line.matchAll(separator === GUTTER ? /"[^"]*"|\S+(?: \S+)*/g : /"[^"]*"|\S+/g),
];

const unquoted = (cell: string) => cell.trim().replace(/^"(.*)"$/, '$1');

/** Good enough to choose a separator by. */
const roughCells = (line: string, separator: string): string[] =>
  separator[0] === ' '
    ? tokensOf(line, separator).map(([token]) => unquoted(token))
    : line
        .replace(/"[^"]*"/g, (cell) => cell.replaceAll(separator, ' '))
        .split(separator)
        .map(unquoted);

/** Separated or aligned text. `names` are titles that its header may have. Lines that start with "# " are comments. */
export function readText(whole: string, file: string, reading: Reading, names: ReadonlySet<string>): Grid {
  const [declaration = '', declared] = /^"?sep=(.)"?[,;\t]*$/im.exec(whole.slice(0, 40)) ?? [];
  const text = whole.replace(declaration, '').replace(/^#( .*)?$/gm, '');
  const sample = text.split('\n', SAMPLED_LINES).filter((line) => line.trim() !== '');
  const separator = reading.separator ?? declared ?? separatorOf(sample, names);
  if (separator[0] === ' ') return { ...aligned(text.split('\n'), separator, sample, names), separator };
  if (text.includes('"')) return { ...withQuotes(text, separator, file, reading.piece), separator };
  // A row is split when it is asked for, so a large file takes little more memory than its text.
  const lines = text.split('\n');
  const cells = (row: number) => lines[row].split(separator).map((cell) => cell.trim());
  return { length: lines.length, cells, line: (row) => row + 1, separator };
}

/** The one that uncovers most titles, among those that give many lines the same number of cells. */
function separatorOf(sample: string[], names: ReadonlySet<string>): string {
  const trials = SEPARATORS.map((separator) => {
    const rows = sample.map((line) => roughCells(line.slice(0, 5000), separator));
    let [run, longest, titles] = [0, 0, 0];
    for (const [i, cells] of rows.entries()) {
      if (cells.length < 2) continue;
      run = cells.length === rows[i - 1]?.length ? run + 1 : 1;
      longest = Math.max(longest, run);
      if (i < 100) titles = Math.max(titles, titlesAmong(cells, names));
    }
    const split = rows.filter((cells) => cells.length > 1).length;
    return { separator, titles, lines: separator === ' ' ? longest : split };
  });
  const most = Math.max(...trials.map(({ lines }) => lines));
  const likely = trials.filter(({ lines }) => lines > most / 2);
  return (likely.length > 0 ? likely : trials).reduce((best, next) => (next.titles > best.titles ? next : best))
    .separator;
}

function withQuotes(text: string, delimiter: string, file: string, piece?: Piece): Grid {
  const [rows, lines]: [string[][], number[]] = [[], []];
  try {
    // Padding between a quoted cell and its separators is no part of it.
    const escaped = delimiter.replace(/[^\w\t]/, '\\$&');
    parse(text.replace(new RegExp(`(^|${escaped}) *("[^"\\n]*") *(?=${escaped}|$)`, 'gm'), '$1$2'), {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      on_record(record: string[], context) {
        rows.push(record.map((cell) => cell.trim().replace(/^="(.*)"$/, '$1')));
        lines.push(context.lines);
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(
      `${file}:${lineInFile((lines.at(-1) ?? 0) + 1, piece)}: a quote opens here and is never closed. Close or remove it.`,
    );
  }
  return gridOf(rows, lines);
}

/** A row with empty cells is laid out by the titles that its values stand under, if each stands under just one. */
function aligned(lines: string[], separator: string, sample: string[], names: ReadonlySet<string>): Grid {
  const scores = sample.map((line) => titlesAmong(roughCells(line, separator), names));
  const best = Math.max(1, ...scores);
  const titles = tokensOf(sample[scores.lastIndexOf(best)] ?? '', separator);
  const overlap = (a: RegExpExecArray, b: RegExpExecArray) =>
    a.index < b.index + b[0].length && b.index < a.index + a[0].length;
  function cells(row: number): string[] {
    const tokens = tokensOf(lines[row], separator);
    const under =
      tokens.length < titles.length ? titles.map((title) => tokens.filter((own) => overlap(own, title))) : [];
    const placed = under.flat();
    const fits = under.every(({ length }) => length <= 1) && tokens.every((token, i) => token === placed[i]);
    const laidOut = fits && placed.length === tokens.length ? under.map(([token]) => token) : tokens;
    return laidOut.map((token) => unquoted(token?.[0] ?? ''));
  }
  return { length: lines.length, cells, line: (row) => row + 1 };
}
