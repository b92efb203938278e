import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Options } from 'yargs';
import { InputError, suggest } from '../errors.js';
import { STAGES } from '../stages/stages.js';

/** A flag that is given twice takes its last value. */
const last = <T>(value: T | T[]): T => (Array.isArray(value) ? value[value.length - 1] : value);

export const text = (describe: string) =>
  ({ type: 'string', requiresArg: true, coerce: last<string>, describe }) as const;

export const repeated = (describe: string) =>
  ({ type: 'string', array: true, nargs: 1, describe: `${describe}. May be repeated` }) as const;

export function choice<const T extends string>(flag: string, choices: readonly T[], describe: string) {
  function coerce(given: T | T[]): T {
    const chosen = last(given);
    if (choices.includes(chosen)) return chosen;
    throw new InputError(`${flag} ${chosen}: this is not known. ${suggest(chosen, choices)}`);
  }
  return { type: 'string', choices, requiresArg: true, coerce, describe } as const;
}

/** An unset shell variable gives an empty name, which would mean the working directory. */
function folder(flag: string, describe: string) {
  function coerce(given: string | string[]): string {
    if (last(given) !== '') return last(given);
    throw new InputError(`${flag}: the folder's name is empty. Give a path.`);
  }
  return { ...text(describe), coerce };
}

const MAX_WORKERS = 256;

function workerCount(given: string | string[]): number {
  const count = Number(last(given));
  if (Number.isInteger(count) && count >= 1 && count <= MAX_WORKERS) return count;
  throw new InputError(`--workers ${last(given)}: expected a whole number from 1 to ${MAX_WORKERS}.`);
}

function pageVersion(given: string | string[]): 1 | 2 {
  const version = Number(last(given));
  if (version === 1 || version === 2) return version;
  throw new InputError(`--parquet-pages ${last(given)}: expected 1 or 2.`);
}

const LONGEST_SECONDS = 86_400;

export function seconds(flag: string, describe: string) {
  function coerce(given: string | string[]): number {
    const count = Number(last(given));
    if (count >= 1 && count <= LONGEST_SECONDS) return count;
    throw new InputError(`${flag} ${last(given)}: expected a number of seconds from 1 to ${LONGEST_SECONDS}.`);
  }
  return { ...text(describe), coerce };
}

const STUDY_FILE = 'study.yaml';

export const study = {
  type: 'string',
  describe: `A study file, YAML or JSON, or a folder with a ${STUDY_FILE} [default: this folder]`,
} as const;

export function studyFile(given = '.'): string {
  if (!existsSync(given) || !statSync(given).isDirectory()) return given;
  const file = join(given, STUDY_FILE);
  if (existsSync(file)) return file;
  throw new InputError(
    `${given === '.' ? 'This folder' : given} has no ${STUDY_FILE}. Name a study file, or start one with \`keelson init\`.`,
  );
}

export const results = { type: 'string', demandOption: true, describe: 'The folder that a run printed' } as const;

export const json = { type: 'boolean', describe: 'Print JSON' } as const;
export const cache = folder('--cache', 'The cache: a folder, or s3://bucket/prefix [default: .keelson-cache]');
export const queue = text('Leave the tasks to the workers on this Redis server: redis://host:port, or rediss://');
export const workers = { ...text('Worker threads [default: one a core]'), coerce: workerCount } as const;

export const runOptions = {
  set: repeated('Override a dotted key with a YAML value; null removes it'),
  case: repeated('Run only this case; the unchanged study is base'),
  until: choice('--until', STAGES, 'Stop after this stage'),
  workers,
  out: folder('--out', 'Where to publish [default: results, or drafts with --set, --case or --until]'),
  cache,
  queue,
  wait: seconds('--wait', 'Seconds to wait for a worker, Redis or the bucket [default: 30]'),
  'parquet-pages': {
    ...text('The version of the Parquet data pages; 1 suits older BI connectors [default: 2]'),
    coerce: pageVersion,
  },
  json,
} as const satisfies Record<string, Options>;
