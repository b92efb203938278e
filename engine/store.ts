export interface StoredFile {
  path: string;
  bytes: number;
  /** When it was last written or touched, in milliseconds. */
  used: number;
}

/** A list is a file in consecutive pieces, which spares a large one a copy. */
export type Content = string | Uint8Array | Uint8Array[];

export const bytesOf = (content: Content): Buffer<ArrayBuffer> =>
  Array.isArray(content) ? Buffer.concat(content) : Buffer.from(content);

export const lengthOf = (pieces: Uint8Array[]): number => pieces.reduce((bytes, { length }) => bytes + length, 0);

/** Files by path. A `put` is atomic, and two writers of one path always write equivalent content, so no lock is needed. */
export interface Store {
  get(path: string): Promise<Uint8Array | undefined>;
  put(path: string, content: Content): Promise<void>;
  /** Marks a file as in use, so that trimming the cache takes it last. */
  touch(path: string): Promise<void>;
  list(folder: string): Promise<StoredFile[]>;
  remove(path: string): Promise<void>;
}

/** Reads through to `base` and keeps every change in memory. */
export function overlay(base: Store): Store {
  const changes = new Map<string, Uint8Array | undefined>();
  return {
    get: async (path) => (changes.has(path) ? changes.get(path) : base.get(path)),
    put: async (path, content) => void changes.set(path, bytesOf(content)),
    touch: async () => {},
    list: (folder) => base.list(folder),
    remove: async (path) => void changes.set(path, undefined),
  };
}
