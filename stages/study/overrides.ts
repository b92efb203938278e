import { parse } from 'yaml';
import { isRecord } from '../../engine/hash.js';
import { InputError } from '../../errors.js';
import { mapValues } from '../../schemas/records.js';
import type { Settings } from './source.js';
import { misspellingIn } from './validate.js';

/** `optimize.confidence=95%`, from the command line. */
export function parseAssignment(text: string): [key: string, value: unknown] {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InputError(`--set ${text}: expected key=value, such as --set optimize.confidence=95%.`);
  // YAML would read this as null, and an unset shell variable would quietly remove the key.
  if (text.slice(equals + 1).trim() === '') {
    throw new InputError(`--set ${text}: the value is missing. Give one, or null to remove the key.`);
  }
  try {
    return [text.slice(0, equals).trim(), parse(text.slice(equals + 1), { prettyErrors: false })];
  } catch (error) {
    throw new InputError(`--set ${text}: the value is not valid YAML. ${(error as Error).message}.`);
  }
}

/** A copy with the value at a dotted key replaced, or removed if the new one is null. Lists count from 0. */
export function override(
  settings: Settings,
  key: string,
  value: unknown,
  reject: (message: string) => Error,
): Settings {
  function replace(parent: unknown, steps: string[]): unknown {
    if (steps.length === 0) return value;
    if (Array.isArray(parent)) {
      const index = /^\d+$/.test(steps[0]) ? Number(steps[0]) : Number.NaN;
      if (!(index <= parent.length)) {
        throw reject(
          `"${steps[0]}" is no place in a list of ${parent.length}. Count from 0, or replace the whole list.`,
        );
      }
      const item = replace(parent[index], steps.slice(1));
      return parent.toSpliced(index, 1, ...(item === null ? [] : [item]));
    }
    if (!isRecord(parent) && value === null) return parent ?? null;
    const record = isRecord(parent) ? parent : {};
    // A key may itself hold a dot, as `adjust.level` does.
    const length = steps.findLastIndex((_, i) => i === 0 || Object.hasOwn(record, steps.slice(0, i + 1).join('.'))) + 1;
    const name = steps.slice(0, length).join('.');
    return { ...record, [name]: replace(Object.hasOwn(record, name) ? record[name] : undefined, steps.slice(length)) };
  }
  // A removal leaves nothing behind to be validated, so its spelling is checked on a stand-in.
  const misspelling = value === null && misspellingIn(override(settings, key, true, reject), key);
  if (misspelling) throw reject(misspelling);
  return replace(settings, key.split('.')) as Settings;
}

/** A key whose value is null is as good as absent, which restores its default. */
export function withoutNulls<T>(value: T): T {
  if (Array.isArray(value)) return value.map(withoutNulls) as T;
  if (!isRecord(value)) return value;
  return mapValues(Object.fromEntries(Object.entries(value).filter(([, entry]) => entry !== null)), withoutNulls) as T;
}
