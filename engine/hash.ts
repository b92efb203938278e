import { createHash } from 'node:crypto';
import type { Content } from './store.js';

export function sha256(content: Content): string {
  const hash = createHash('sha256');
  for (const piece of Array.isArray(content) ? content : [content]) hash.update(piece);
  return hash.digest('hex');
}

/** JSON with sorted keys, so that the order in which settings were written changes no key. */
export const canonicalJson = (value: unknown, indent?: number): string =>
  JSON.stringify(sorted('', value), null, indent);

// A sorted copy takes half the time of a replacer, and a rerun spends much of its own here.
function sorted(key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date) return requireFinite(key, value);
  if (Array.isArray(value)) return value.map((entry) => sorted(key, entry));
  const copy: Record<string, unknown> = {};
  for (const name of Object.keys(value).sort()) {
    const entry = sorted(name, (value as Record<string, unknown>)[name]);
    if (name === '__proto__') Object.defineProperty(copy, name, { value: entry, enumerable: true });
    else copy[name] = entry;
  }
  return copy;
}

/** JSON would quietly write null. */
export function requireFinite(key: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`"${key}" came out as ${value}`);
  return value;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
