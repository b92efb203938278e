import { CST, type Document, isAlias, isMap, isNode, isScalar, isSeq, Parser, parseDocument } from 'yaml';
import { isRecord } from '../../engine/hash.js';
import { InputError } from '../../errors.js';
import { MEGABYTE } from '../../formats/grid.js';
import { decodeText } from '../../formats/text.js';
import type { Path } from '../../schemas/problems.js';
import { readInput } from './read-input.js';

export type Settings = Record<string, unknown>;

const MAX_STUDY_BYTES = 2 * MEGABYTE;
const MAX_NESTING = 50;
const MAX_ALIASES = 10_000;

/** Checked on the bare syntax, since whatever builds or walks the settings recurses. */
function requireShallow(text: string, file: string): void {
  const tooDeep = new InputError(`${file} is nested more than ${MAX_NESTING} levels deep. Check its brackets.`);
  try {
    for (const token of new Parser().parse(text)) {
      if (token.type !== 'document') continue;
      CST.visit(token, (_, path) => {
        if (path.length > MAX_NESTING) throw tooDeep;
      });
    }
  } catch (error) {
    throw error instanceof RangeError ? tooDeep : error;
  }
}

/** A study file's settings, and where each was written. */
export class Source {
  readonly settings: Settings;
  private readonly text: string;
  private readonly document: Document;

  constructor(readonly file: string) {
    this.text = decodeText(readInput(file, undefined, MAX_STUDY_BYTES), file);
    requireShallow(this.text, file);
    this.document = parseDocument(this.text, { merge: true, prettyErrors: false });
    const [error] = this.document.errors;
    if (error) throw new InputError(this.at(error.pos, `this is not valid YAML. ${error.message}.`));
    let settings: unknown;
    try {
      settings = this.document.toJS({ maxAliasCount: MAX_ALIASES });
      JSON.stringify(settings);
    } catch (fault) {
      const [cause] = (fault as Error).message.split('\n');
      throw new InputError(`${file} has an alias that cannot be followed (${cause}). Write the value out instead.`);
    }
    if (!isRecord(settings))
      throw new InputError(`${file} is not a study. It should hold keys, starting with \`name\`.`);
    const [garbled] = /[^"]{0,80}\ufffd[^"]*/.exec(JSON.stringify(settings)) ?? [];
    if (garbled) throw new InputError(`${file} has a damaged character in "${garbled}". Type it again.`);
    this.settings = settings;
  }

  /** `file:line:column: message`, above the line with the nearest written key underlined. */
  describe(path: Path, message: string): string {
    let node: unknown = this.document.contents;
    let range: readonly number[] = [0, 0];
    for (const step of path) {
      if (isAlias(node)) node = node.resolve(this.document);
      const pair = isMap(node)
        ? node.items.find(({ key }) => isScalar(key) && `${key.value}` === `${step}`)
        : undefined;
      const item = isSeq(node) ? node.items[Number(step)] : undefined;
      const marked = pair?.key ?? item;
      if (!isNode(marked)) break;
      range = marked.range ?? range;
      node = pair ? pair.value : item;
    }
    return this.at(range, message);
  }

  private at([start, end]: readonly number[], message: string): string {
    const before = this.text.slice(0, start).split('\n');
    const column = before[before.length - 1].length;
    const line = this.text.split('\n')[before.length - 1].trimEnd();
    const underline = ' '.repeat(column) + '^'.repeat(Math.max(1, Math.min(end - start, line.length - column)));
    const excerpt = line.length > 200 ? '' : `\n    ${line}\n    ${underline}`;
    return `${this.file}:${before.length}:${column + 1}: ${message}${excerpt}`;
  }
}
