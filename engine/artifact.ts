import { type Column, decodeArrow, encodeArrow } from '../formats/arrow.js';
import { isRecord, requireFinite, sha256 } from './hash.js';

/** The SHA-256 of an artifact's bytes, with its format as an extension. */
export type ArtifactId = string;

export interface Encoded {
  id: ArtifactId;
  bytes: Uint8Array;
}

/** A task's output, on its way to the store. Its arrays are not copied, so nothing may change them. */
export interface Output {
  id: ArtifactId;
  /** Its bytes, in order. */
  pieces: Uint8Array[];
  /** What `decode` would make of them. */
  decoded(): unknown;
}

export const matches = (id: ArtifactId, bytes: Uint8Array): boolean => id.startsWith(`${sha256(bytes)}.`);

export const rawArtifact = (bytes: Uint8Array): Encoded => ({ id: `${sha256(bytes)}.bin`, bytes });

export const whole = ({ id, pieces }: Output): Encoded => ({ id, bytes: Buffer.concat(pieces) });

/**
 * Bytes are kept as they are. A value that holds arrays of floats becomes an Arrow file, with those arrays as its
 * columns and the rest in its metadata. Anything else is small, and becomes JSON.
 */
export function encode(value: unknown): Output {
  if (value instanceof Uint8Array) return { id: rawArtifact(value).id, pieces: [value], decoded: () => value };
  const [columns, names]: [Column[], string[]] = [[], []];
  const description = JSON.stringify(value, (key, entry) => {
    if (!(entry instanceof Float32Array || entry instanceof Float64Array)) return requireFinite(key, entry);
    names.push(key);
    return { $column: columns.push(entry) - 1 };
  });
  const [format, pieces] =
    columns.length === 0
      ? ['json', [Buffer.from(description)]]
      : ['arrow', encodeArrow({ columns, names, description })];
  return { id: `${sha256(pieces)}.${format}`, pieces, decoded: () => revive(description, columns) };
}

export function decode({ id, bytes }: Encoded): unknown {
  if (id.endsWith('.bin')) return bytes;
  if (id.endsWith('.json')) return revive(new TextDecoder().decode(bytes), []);
  const { description, columns } = decodeArrow(bytes);
  return revive(description, columns);
}

function revive(description: string, columns: Column[]): unknown {
  if (columns.length === 0) return JSON.parse(description);
  return JSON.parse(description, (_, entry) =>
    isRecord(entry) && typeof entry.$column === 'number' ? columns[entry.$column] : entry,
  );
}
