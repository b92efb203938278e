import { basename } from 'node:path';
import { isRecord } from '../../engine/hash.js';
import { mapValues } from '../../schemas/records.js';
import type { Study } from '../../schemas/study.js';
import type { Listing } from '../report/page/edition.js';
import { mapFiles } from '../study/files.js';
import type { LoadedStudy } from '../study/load.js';

/** Where a project lies must change neither its report nor its keys. */
const withoutFolders = <Settings>(settings: Settings) => mapFiles(settings, (path) => basename(path));

const entriesOf = (record: object): [string, unknown][] =>
  Object.entries(record)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));

function textOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(textOf).join(', ')}]`;
  if (isRecord(value))
    return `{${entriesOf(value)
      .map(([key, inner]) => `${key}: ${textOf(inner)}`)
      .join(', ')}}`;
  return typeof value === 'number' ? `${Number(value.toPrecision(12))}` : `${value}`;
}

/** The settings that bear on the results, two keys deep. */
export function listOf(study: Study): Listing {
  const { cases: _cases, report: _report, name: _name, version: _version, ...sections } = withoutFolders(study);
  const listed = entriesOf(sections)
    .flatMap(([section, value]): [string, string][] => {
      if (typeof value !== 'object' || value === null) return [[section, textOf(value)]];
      const entries = Array.isArray(value) ? [...value.entries()] : entriesOf(value);
      return entries.map(([key, inner]) => [`${section}.${key}`, textOf(inner)]);
    })
    .filter(([key, text]) => !WITHOUT_EFFECT.includes(key) && text !== '{}' && text !== '[]');
  return Object.fromEntries(listed);
}

/** These change how a study is computed, and none of its numbers. */
const WITHOUT_EFFECT = ['scenarios.chunk_size', 'scenarios.keep_test_paths'];

export function overridesOf(name: string, { settings }: LoadedStudy): Listing {
  const { cases } = withoutFolders(settings);
  const overrides = isRecord(cases) ? cases[name] : undefined;
  return mapValues(isRecord(overrides) ? overrides : {}, textOf);
}
