export interface StoredFile {
  path: string;
  bytes: number;
  /** When it was last written or touched, in milliseconds. */
  used: number;
}

/** Files by path. A `put` is atomic, and two writers of one path always write equivalent content, so no lock is needed. */
export interface Store {
  get(path: string): Promise<Uint8Array | undefined>;
  put(path: string, content: Uint8Array | string): Promise<void>;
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
    put: async (path, content) => void changes.set(path, Buffer.from(content)),
    touch: async () => {},
    list: (folder) => base.list(folder),
    remove: async (path) => void changes.set(path, undefined),
  };
}
