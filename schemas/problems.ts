import { suggest } from '../errors.js';

export type Path = (string | number)[];

/** A fault in a study, at a key. The message gives the cause and the remedy. */
export interface Problem {
  path: Path;
  message: string;
}

export const AN_ASSET = 'one of the assets';

export function* unknown(path: Path, name: string, known: readonly string[], what: string): Iterable<Problem> {
  if (!known.includes(name)) yield { path, message: `"${name}" is not ${what}. ${suggest(name, known)}` };
}

export function* unknownKeys(path: Path, record: object, known: readonly string[], what: string): Iterable<Problem> {
  for (const key of Object.keys(record)) yield* unknown([...path, key], key, known, what);
}
