import { lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';
import { InputError } from '../../errors.js';
import { requireFolder } from '../folders.js';
import { PIPELINES, ROOT } from '../shipped.js';
import { mapFiles } from '../study/files.js';

const SCHEMA = 'study.schema.json';

export interface Started {
  study: string;
  /** All that was written, by its path in the folder. */
  files: string[];
  manual: string;
}

/** Copies a shipped study and all that it reads into a folder, which then depends on nothing outside itself. */
export function initStudy(folder: string, name: string): Started {
  if (folder === '') throw new InputError("init: the folder's name is empty. Give a path, or . for this folder.");
  const files = filesOf(name);
  const targets = [...files].map(([path, content]) => ({ path: join(folder, path), content }));
  for (const { path } of targets) {
    requireFolder(dirname(path), 'init');
    if (lstatSync(path, { throwIfNoEntry: false })) {
      throw new InputError(`${path} exists, and init never overwrites. Choose another folder, or move that file.`);
    }
  }
  for (const { path, content } of targets) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { flag: 'wx' });
  }
  return { study: join(folder, 'study.yaml'), files: [...files.keys()], manual: join(ROOT, 'docs') };
}

function filesOf(name: string): Map<string, string | Uint8Array> {
  const text = readFileSync(join(PIPELINES, `${name}.yaml`), 'utf8');
  const inputs = new Map<string, Uint8Array>();
  mapFiles(parse(text), (path) => {
    inputs.set(path.replace('../', ''), readFileSync(join(PIPELINES, path)));
    return path;
  });
  return new Map<string, string | Uint8Array>([
    // Edited as text, which keeps the comments and the layout.
    ['study.yaml', `# yaml-language-server: $schema=./${SCHEMA}\n${text.replaceAll('../data/', 'data/')}`],
    [SCHEMA, readFileSync(join(ROOT, 'dist', SCHEMA))],
    ...inputs,
    ['data/README.md', creditsFor(inputs)],
  ]);
}

/** The shipped data's page, without the files that stay behind and the links that would lead nowhere. */
function creditsFor(inputs: Map<string, unknown>): string {
  const isAboutAnother = (line: string) => {
    const [, file] = /^\| `([^`]+\.csv)`/.exec(line) ?? [];
    return file !== undefined && !inputs.has(`data/${file}`);
  };
  return readFileSync(join(ROOT, 'data', 'README.md'), 'utf8')
    .split('\n')
    .filter((line) => !isAboutAnother(line))
    .join('\n')
    .replace(/\[([^\]]+)\]\(\.\.\/[^)]+\)/g, '$1');
}
