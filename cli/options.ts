import type { Options } from 'yargs';
import { InputError } from '../errors.js';
import { STAGES } from '../stages/stages.js';

/** A flag that is given twice takes its last value. */
const last = <T>(value: T | T[]): T => (Array.isArray(value) ? value[value.length - 1] : value);

export const text = (describe: string) =>
  ({ type: 'string', requiresArg: true, coerce: last<string>, describe }) as const;

export const repeated = (describe: string) => ({ type: 'string', array: true, nargs: 1, describe }) as const;

export const choice = <const T extends string>(choices: readonly T[], describe: string) =>
  ({ choices, requiresArg: true, coerce: last<T>, describe }) as const;

const MAX_WORKERS = 256;

function workerCount(given: string | string[]): number {
  const count = Number(last(given));
  if (Number.isInteger(count) && count >= 1 && count <= MAX_WORKERS) return count;
  throw new InputError(`--workers ${last(given)}: expected a whole number from 1 to ${MAX_WORKERS}.`);
}

export const json = { type: 'boolean', describe: 'Print JSON' } as const;
export const cache = text('The cache folder [default: .keelson-cache]');
export const workers = { ...text('Worker threads [default: one a core]'), coerce: workerCount } as const;

export const runOptions = {
  set: repeated('Override a dotted key with a YAML value; null removes it'),
  case: repeated('Run only this case; the unchanged study is base'),
  until: choice(STAGES, 'Stop after this stage'),
  workers,
  out: text('Where to publish [default: results, or drafts with --set, --case or --until]'),
  cache,
  json,
} as const satisfies Record<string, Options>;
