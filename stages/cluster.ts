import type { Job } from '../engine/executor.js';
import { canonicalJson, isRecord, sha256 } from '../engine/hash.js';
import { redisAt } from '../engine/queue/address.js';
import type { Membership } from '../engine/queue/coordinator.js';
import type { Store } from '../engine/store.js';
import { mapValues } from '../schemas/records.js';
import { CODE, PACKAGE } from './build-info.js';
import { DEFAULT_WAIT } from './stores.js';

export interface QueueOptions {
  /** Such as redis://host:6379. */
  queue?: string;
  /** For how many seconds a worker, Redis or the bucket may be away. */
  wait?: number;
  /** Takes news of the cluster, a line at a time. Default: standard error. */
  notify?: (line: string) => void;
}

/** Raise this with any change to what a run and its workers say to each other. */
const PROTOCOL = 1;

const BUILD = `${PACKAGE.version}+${sha256(canonicalJson([PROTOCOL, mapValues(CODE, ({ hash }) => hash)])).slice(0, 12)}`;

const holdsModule = (value: unknown): boolean =>
  Array.isArray(value)
    ? value.some(holdsModule)
    : isRecord(value) && ((value.type === 'module' && 'source' in value) || Object.values(value).some(holdsModule));

/** A task only ever loads a module from its settings. */
export const hasModule = ({ fingerprint }: Job): boolean => holdsModule(fingerprint.settings);

export function membership(queue: string, store: Store, options: QueueOptions): Membership {
  const { wait = DEFAULT_WAIT, notify = (line) => void process.stderr.write(`${line}\n`) } = options;
  return { address: redisAt(queue, process.env), store, build: BUILD, hasModule, wait, notify };
}
