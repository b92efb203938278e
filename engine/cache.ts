import { type ArtifactId, type Encoded, matches } from './artifact.js';
import { keyOf, type RunLog, type TaskRecord } from './fingerprint.js';
import { sha256 } from './hash.js';
import type { Content, Store } from './store.js';

/** The first folder is the format's version, so that a later format can live beside this one. */
export const FOLDERS = { artifacts: 'v1/artifacts', records: 'v1/records', runs: 'v1/runs' };

export const artifactPath = (id: ArtifactId): string => `${FOLDERS.artifacts}/${id.slice(0, 2)}/${id}`;
export const recordPath = (key: string): string => `${FOLDERS.records}/${key.slice(0, 2)}/${key}.json`;
const runPath = (study: string): string => `${FOLDERS.runs}/${sha256(study)}.json`;

/** An artifact is absent or damaged. The scheduler answers by making it again. */
export class MissingArtifact extends Error {
  constructor(readonly id: ArtifactId) {
    super(`the cached file ${id} is missing or damaged`);
  }
}

/** Artifacts and records in a store. Whatever fails its hash counts as absent. */
export class Cache {
  constructor(readonly store: Store) {}

  async readArtifact(id: ArtifactId): Promise<Encoded> {
    const bytes = await this.store.get(artifactPath(id));
    if (!bytes || !matches(id, bytes)) throw new MissingArtifact(id);
    return { id, bytes };
  }

  writeArtifact(id: ArtifactId, content: Content): Promise<void> {
    return this.store.put(artifactPath(id), content);
  }

  async readRecord(key: string): Promise<TaskRecord | undefined> {
    const record = unseal<TaskRecord & { key: string }>(await this.store.get(recordPath(key)));
    return record?.key === key ? record : undefined;
  }

  writeRecord(record: TaskRecord): Promise<void> {
    const key = keyOf(record.fingerprint);
    return this.store.put(recordPath(key), seal({ key, ...record }));
  }

  async readRunLog(study: string): Promise<RunLog | undefined> {
    return unseal(await this.store.get(runPath(study)));
  }

  writeRunLog(study: string, log: RunLog): Promise<void> {
    return this.store.put(runPath(study), seal(log));
  }
}

const envelope = (content: string) => `{"sha256":"${sha256(content)}","content":${content}}`;
const CONTENT_START = envelope('').length - 1;

/** JSON that carries its own hash, for files whose name is not the hash of their content. */
const seal = (value: unknown): string => envelope(JSON.stringify(value));

export function unseal<T>(bytes: Uint8Array | undefined): T | undefined {
  const text = new TextDecoder().decode(bytes);
  const content = text.slice(CONTENT_START, -1);
  return text === envelope(content) ? JSON.parse(content) : undefined;
}
