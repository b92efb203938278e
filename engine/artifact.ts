import type { Column } from '../formats/arrow.js';
import { isRecord, requireFinite, sha256 } from './hash.js';

/** The SHA-256 of an artifact's bytes, with its format as an extension. */
export type ArtifactId = string;

export interface Encoded {
  id: ArtifactId;
  bytes: Uint8Array;
}

export const matches = (id: ArtifactId, bytes: Uint8Array): boolean => id.startsWith(`${sha256(bytes)}.`);

export const rawArtifact = (bytes: Uint8Array): Encoded => ({ id: `${sha256(bytes)}.bin`, bytes });

/**
 * Bytes are kept as they are. A value that holds arrays of floats becomes an Arrow file, with those arrays as its
 * columns and the rest in its metadata. Anything else is small, and becomes JSON.
 */
export async function encode(value: unknown): Promise<Encoded> {
  if (value instanceof Uint8Array) return rawArtifact(value);
  const [columns, names]: [Column[], string[]] = [[], []];
  const description = JSON.stringify(value, (key, entry) => {
    if (!(entry instanceof Float32Array || entry instanceof Float64Array)) return requireFinite(key, entry);
    names.push(key);
    return { $column: columns.push(entry) - 1 };
  });
  if (columns.length === 0) return { id: `${sha256(description)}.json`, bytes: Buffer.from(description) };
  const bytes = (await import('../formats/arrow.js')).encodeArrow({ columns, names, description });
  return { id: `${sha256(bytes)}.arrow`, bytes };
}

export async function decode({ id, bytes }: Encoded): Promise<unknown> {
  if (id.endsWith('.bin')) return bytes;
  if (id.endsWith('.json')) return JSON.parse(new TextDecoder().decode(bytes));
  const { columns, description } = (await import('../formats/arrow.js')).decodeArrow(bytes);
  return JSON.parse(description, (_, entry) =>
    isRecord(entry) && typeof entry.$column === 'number' ? columns[entry.$column] : entry,
  );
}
