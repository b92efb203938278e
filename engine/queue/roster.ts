import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { FOLDERS } from '../cache.js';
import { clearQueues, PREFIX } from './lanes.js';
import type { Link } from './link.js';

/** What each member tells the others. Every version must be able to read this much, if only to refuse. */
interface Member {
  id: string;
  /** Two members work together only if this is equal. */
  build: string;
}

export type RunEntry = Member;

export interface WorkerEntry extends Member {
  threads: number;
  modules: boolean;
  /** Why it takes nothing from a run, by the run's id. */
  refusals: Record<string, string>;
}

/** It names queues and files, and a queue's name may hold no colon. */
export const newId = (): string => `${hostname().replace(/[^\w-]/g, '-')}-${randomBytes(4).toString('hex')}`;

/**
 * A member leaves this file in its store. Whoever sees a run's shares its store, which no path could prove: mounts
 * differ, and a copy has the same name. It is named as a temporary file, so that gc clears one that is left behind.
 */
export const tokenPath = (id: string): string => `${FOLDERS.runs}/${id}.tmp`;

/** The members of one kind that are alive. An entry lapses by Redis's clock, unless it is renewed. */
export class Roster<Entry extends Member> {
  private readonly index: string;

  constructor(
    private readonly link: Link,
    kind: 'runs' | 'workers',
  ) {
    this.index = `${PREFIX}:${kind}`;
  }

  async renew(entry: Entry, seconds: number): Promise<void> {
    const { redis } = this.link;
    await Promise.all([
      redis.set(this.keyOf(entry.id), JSON.stringify(entry), 'PX', Math.ceil(seconds * 1000)),
      redis.sadd(this.index, entry.id),
    ]);
  }

  async read(): Promise<{ alive: Entry[]; lapsed: string[] }> {
    const { redis } = this.link;
    const ids = await redis.smembers(this.index);
    const entries = ids.length > 0 ? await redis.mget(ids.map((id) => this.keyOf(id))) : [];
    return {
      alive: entries.flatMap((entry) => (entry ? [JSON.parse(entry)] : [])),
      lapsed: ids.filter((_, i) => !entries[i]),
    };
  }

  async has(id: string): Promise<boolean> {
    return (await this.link.redis.exists(this.keyOf(id))) > 0;
  }

  async strike(id: string): Promise<void> {
    await Promise.all([this.link.redis.del(this.keyOf(id)), this.link.redis.srem(this.index, id)]);
  }

  private keyOf(id: string): string {
    return `${this.index}:${id}`;
  }
}

/** Takes all that is left of a run out of Redis. */
export async function clearRun(link: Link, run: string): Promise<void> {
  await clearQueues(link, run);
  await new Roster(link, 'runs').strike(run);
}
