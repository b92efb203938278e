import { dirname, join, relative, resolve, sep } from 'node:path';
import { parse } from 'es-module-lexer/js';
import { InputError } from '../../errors.js';
import { decodeText } from '../../formats/text.js';
import type { ModuleSource } from '../../schemas/strategies.js';
import { readInput } from './read-input.js';

/** A strategy's module with every local file that it imports, so that an edit to any of them changes its tasks' keys. */
export function readModule(entry: string, bytes: Uint8Array): ModuleSource {
  const texts = new Map<string, string>();

  function collect(path: string, content: Uint8Array): void {
    const text = decodeText(content, path).replace(/\r\n/g, '\n');
    texts.set(resolve(path), text);
    for (const { specifier, place } of path.endsWith('.json') ? [] : importsIn(path, text)) {
      const imported = join(dirname(path), specifier);
      if (texts.has(resolve(imported))) continue;
      collect(
        imported,
        readInput(imported, (why) => new InputError(`${place}: ${why}.`)),
      );
    }
  }
  collect(entry, bytes);

  let root = dirname(resolve(entry));
  while ([...texts.keys()].some((path) => relative(root, path).startsWith(`..${sep}`))) root = dirname(root);
  const within = (path: string) => relative(root, path).split(sep).join('/');
  return { entry: within(entry), files: Object.fromEntries([...texts].map(([path, text]) => [within(path), text])) };
}

function importsIn(path: string, text: string): { specifier: string; place: string }[] {
  const placeOf = (offset: number) => `${path}:${text.slice(0, offset).split('\n').length}`;
  if (!/\.m?js$/.test(path))
    throw new InputError(`${path} is not a JavaScript module. Give a .js or .mjs file that uses import and export.`);
  let imports: ReturnType<typeof parse>[0];
  try {
    [imports] = parse(text);
  } catch (error) {
    throw new InputError(
      `${placeOf((error as { idx?: number }).idx ?? 0)}: this is not valid JavaScript. Check its brackets and quotes.`,
    );
  }
  return imports.flatMap(({ n: specifier = '', s: start, d: dynamic }) => {
    const place = placeOf(start);
    const isStatic = dynamic === -1;
    if (isStatic && specifier === 'keelson') return [];
    if (isStatic && /^\.\.?\//.test(specifier)) return [{ specifier, place }];
    throw new InputError(
      `${place}: a strategy may only import "keelson" and its own files, with a plain \`import ... from './file.js'\`. ` +
        'Anything else could change without Keelson seeing it: copy it beside the strategy, or pass it in `options`.',
    );
  });
}
