import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '../../engine/hash.js';
import { InputError, suggest } from '../../errors.js';
import { readParquet } from '../../formats/read-parquet.js';
import type { Table } from '../../formats/table.js';
import type { RowOf, TableName } from '../../schemas/tables.js';
import { readInput } from '../study/read-input.js';
import { MANIFEST, type Manifest, readManifest } from './manifest.js';
import { restore } from './recovery.js';

/** The results in a folder: itself, a study's quarters, or every study's. */
export function resultsUnder(folder: string, depth = 2): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  if (existsSync(join(folder, MANIFEST)) || existsSync(join(folder, 'tables'))) return [folder];
  if (depth === 0) return [];
  const entries = readdirSync(folder).filter((entry) => !entry.startsWith('.'));
  return entries.sort().flatMap((entry) => resultsUnder(join(folder, entry), depth - 1));
}

const MAX_OFFERED = 12;

/** The results in the default folders. One that is looked for under `results` is often a draft. */
function whereElse(): string {
  const others = ['results', 'drafts'].flatMap((out) => resultsUnder(out));
  const offer = others.length > 0 && others.length <= MAX_OFFERED ? `, such as:\n  ${others.join('\n  ')}` : '.';
  return `Give the folder that \`keelson run\` printed${offer}`;
}

/** A published result. */
export class Results {
  readonly folder: string;
  readonly manifest: Manifest;

  /** `path` may also be a folder above it that holds no other result. */
  constructor(path: string) {
    restore(path);
    const found = resultsUnder(path);
    if (found.length === 0) throw new InputError(`${path} holds no results. ${whereElse()}`);
    if (found.length > 1)
      throw new InputError(`${path} holds several results. Give one of them:\n  ${found.join('\n  ')}`);
    [this.folder] = found;
    this.manifest = readManifest(this.folder).manifest;
  }

  async table(name: string): Promise<Table> {
    const names = Object.keys(this.manifest.tables);
    if (!names.includes(name)) throw new InputError(`${this.folder} has no table "${name}". ${suggest(name, names)}`);
    const path = join(this.folder, 'tables', `${name}.parquet`);
    const bytes = readInput(path);
    if (sha256(bytes) === this.manifest.tables[name].parquet) return readParquet(bytes);
    throw new InputError(`${path} has changed since it was published. Run the study again to restore it.`);
  }

  /** One case's rows, or none where the result has no such table. */
  async rows<Name extends TableName>(name: Name, caseName: string): Promise<RowOf<Name>[]> {
    if (!(name in this.manifest.tables)) return [];
    return (await this.table(name)).rows.filter((row) => row.case === caseName) as unknown as RowOf<Name>[];
  }
}
