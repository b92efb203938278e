import { dirname, isAbsolute, join } from 'node:path';
import { bytesRef, Ref } from '../../engine/graph.js';
import { isRecord } from '../../engine/hash.js';
import { InputError, suggest } from '../../errors.js';
import type { Problem } from '../../schemas/problems.js';
import type { ModuleSource } from '../../schemas/strategies.js';
import type { Study } from '../../schemas/study.js';
import { DiskFile, MAX_STREAMED_BYTES } from './disk-file.js';
import { mapFiles } from './files.js';
import { readModule } from './modules.js';
import { override, parseAssignment, withoutNulls } from './overrides.js';
import { partitionsIn } from './partitions.js';
import { openInput, readInput } from './read-input.js';
import { type Settings, Source } from './source.js';
import { validate } from './validate.js';

export const BASE = 'base';

export interface InputFile {
  /** Scenarios stay on disk. */
  content: Uint8Array | DiskFile;
  ref: Ref<Uint8Array>;
  /** For a strategy's module. */
  module?: ModuleSource;
  /** For a folder of scenarios: its files' paths in it. Each is an input file too. */
  parts?: string[];
}

export interface Case {
  name: string;
  /** Its files' paths are relative to the working directory. */
  study: Study;
  /** The error for problems that only show once the data is read. */
  reject(problems: Problem[]): InputError;
}

export interface LoadedStudy {
  /** As written, with `--set` applied and the files' paths as in `files`. */
  settings: Settings;
  base: Case;
  /** The cases to run: the base first, then by name. */
  cases: Case[];
  /** Read once, or watched for a change, so that an edit during a run cannot reach half of it. */
  files: Map<string, InputFile>;
}

export interface Selection {
  /** `key=value` */
  set?: readonly string[];
  /** By default, all. */
  cases?: readonly string[];
}

const MAX_PROBLEMS = 8;

/** Reads a study and its input files, and checks every case. */
export function loadStudy(file: string, { set = [], cases: chosen = [] }: Selection = {}): LoadedStudy {
  const source = new Source(file);
  const assignments = set.map(parseAssignment);
  const written = assignments.reduce(
    (settings, [key, value]) => override(settings, key, value, (why) => new InputError(`--set ${key}: ${why}`)),
    source.settings,
  );
  const settings = mapFiles(written, (path) => (isAbsolute(path) ? path : join(dirname(file), path)));
  const files = new Map<string, InputFile>();

  function loadCase(name: string, shared: Settings, overrides: Settings): Case {
    const describe = ({ path, message }: Problem) => {
      const dotted = path.join('.');
      const text = dotted ? `${dotted}: ${message}` : message;
      const touches = (key: string) => `${dotted}.`.startsWith(`${key}.`) || key.startsWith(`${dotted}.`);
      if (name !== BASE) {
        return source.describe(
          ['cases', name, Object.keys(overrides).findLast(touches) ?? ''],
          `in case ${name}, ${text}`,
        );
      }
      const assigned = assignments.findLastIndex(([key]) => touches(key));
      return assigned < 0 ? source.describe(path, text) : `--set ${set[assigned]}: ${text}`;
    };
    const reject = (problems: Problem[]) => new InputError(problems.slice(0, MAX_PROBLEMS).map(describe).join('\n'));

    let merged = shared;
    for (const [key, value] of Object.entries(overrides)) {
      const path = key.split('.');
      const refuse = (message: string) => reject([{ path, message }]);
      if (path[0] === 'name' || path[0] === 'cases') throw refuse('a case cannot change this. Remove it.');
      merged = override(merged, key, value, refuse);
    }
    const study = validate(withoutNulls(merged));
    if (Array.isArray(study)) throw reject(study);
    mapFiles({ ...study, cases: {} }, (input, path) => {
      const complain = (why: string) => reject([{ path, message: `${why}; it is relative to the study file.` }]);
      const read = (file: string): InputFile => {
        if (path[0] === 'scenarios') {
          const content = openInput(file, () => new DiskFile(file), MAX_STREAMED_BYTES, complain);
          return { content, ref: new Ref(content) };
        }
        const content = readInput(file, complain);
        const module = path[0] === 'strategies' ? readModule(file, content) : undefined;
        return { content, ref: bytesRef(content), module };
      };
      if (files.has(input)) return input;
      const parts = path.join('.') === 'scenarios.file' ? partitionsIn(input) : [];
      for (const part of parts) files.set(join(input, part), read(join(input, part)));
      files.set(input, parts.length > 0 ? { ...(files.get(join(input, parts[0])) as InputFile), parts } : read(input));
      return input;
    });
    return { name, study: { ...study, cases: {} }, reject };
  }

  const base = loadCase(BASE, settings, {});
  const defined = Object.entries(isRecord(settings.cases) ? settings.cases : {}).filter(([, given]) => isRecord(given));
  if (defined.some(([name]) => name === BASE)) {
    throw base.reject([{ path: ['cases', BASE], message: 'this is the name of the unchanged study. Choose another.' }]);
  }
  const isOfBacktest = (key: string) => key.split('.')[0] === 'backtest';
  const withoutBacktests = !base.study.backtest && assignments.some(([key]) => key === 'backtest');
  const others = (defined as [string, Settings][])
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, overrides]) => {
      if (!withoutBacktests && Object.keys(overrides).some(isOfBacktest)) return loadCase(name, settings, overrides);
      const kept = Object.entries(overrides).filter(([key]) => !isOfBacktest(key));
      return loadCase(name, { ...settings, backtest: null }, Object.fromEntries(kept));
    });

  const all = [base, ...others];
  const names = all.map(({ name }) => name);
  const stranger = chosen.find((name) => !names.includes(name));
  if (stranger !== undefined)
    throw new InputError(`--case ${stranger}: ${file} has no such case. ${suggest(stranger, names)}`);
  return { settings, base, cases: all.filter(({ name }) => chosen.length === 0 || chosen.includes(name)), files };
}
