import { setTimeout as sleep } from 'node:timers/promises';
import { Redis, type RedisOptions } from 'ioredis';
import { isUntrusted, messageOf, ServiceError } from '../service.js';
import type { RedisAddress } from './address.js';

/** How often a run and a worker announce themselves, and look for each other. */
export const BEAT_MS = 250;
/** After this long without an answer, the user is told. Whoever is there has answered by then. */
export const NOTICE_SECONDS = 2;
const CONNECT_MS = 10_000;
const FAREWELL_MS = 1000;

/** A connection to Redis that mends itself, as do the copies that BullMQ makes of it. */
export class Link {
  readonly redis: Redis;
  private copies: Redis[] = [];
  private closed = false;
  private trouble?: unknown;
  private pulse?: NodeJS.Timeout;

  private constructor(readonly address: RedisAddress) {
    this.redis = new Redis({
      ...address.options,
      // Commands wait for the connection to return, as BullMQ requires. `beat` is what notices an outage.
      maxRetriesPerRequest: null,
      retryStrategy: (attempt) => (this.closed ? null : Math.min(50 * attempt, 1000)),
      // A peer that vanishes sends no reset. This is longer than any blocking command.
      socketTimeout: 15_000,
      disconnectTimeout: 100,
    });
    this.redis.setMaxListeners(0).on('error', this.note);
    // BullMQ can leave a copy open, and without a listener, when it closes while Redis is away.
    const copyOf = this.redis.duplicate.bind(this.redis);
    this.redis.duplicate = ((changes?: RedisOptions) => {
      const copy = copyOf(changes).on('error', this.note);
      this.copies = [...this.copies.filter(({ status }) => status !== 'end'), copy];
      return copy;
    }) as Redis['duplicate'];
  }

  /** Fails at the first fault: a wrong address or password is no outage to wait out. */
  static async open(address: RedisAddress, wait: number): Promise<Link> {
    const link = new Link(address);
    const ready = new Promise<boolean>((resolve) =>
      link.redis.once('ready', () => resolve(true)).once('error', () => resolve(false)),
    );
    if (await within(Math.min(CONNECT_MS, wait * 1000), ready)) return link;
    await link.close();
    throw new ServiceError(link.complaint());
  }

  /** For every `error` event. Such an error is never shown as it is, since it can hold the password. */
  readonly note = (error: unknown): void => {
    this.trouble = error;
  };

  /** The cause of the latest trouble, and its remedy. */
  complaint(): string {
    const { shown, options } = this.address;
    const message = this.trouble === undefined ? 'no answer' : messageOf(this.trouble);
    const cause = (options.password ? message.replaceAll(options.password, '***') : message).trim();
    return `--queue ${shown}: ${diagnosis(cause)}`;
  }

  /** Repeats `round` until the link closes, one at a time, and says for how long none has succeeded. */
  beat(round: () => Promise<void>, silent: (seconds: number) => void): void {
    let [busy, missed] = [false, 0];
    const tick = async () => {
      // Beats are counted, not timed, so that a pause of this process is not blamed on Redis.
      silent((missed++ * BEAT_MS) / 1000);
      if (busy) return;
      busy = true;
      try {
        await round();
        [missed, this.trouble] = [0, undefined];
      } catch (error) {
        this.note(error);
      }
      busy = false;
    };
    this.pulse = setInterval(tick, BEAT_MS);
    void tick();
  }

  /** `farewell` is the last use of the connection, which is cut short if Redis does not answer. */
  async close(farewell?: () => Promise<unknown>): Promise<void> {
    clearInterval(this.pulse);
    this.closed = true;
    if (farewell) await this.briefly(farewell());
    for (const connection of [this.redis, ...this.copies]) connection.disconnect();
  }

  /** Waits for a command that nothing depends on. */
  async briefly(command: Promise<unknown>): Promise<void> {
    await within(FAREWELL_MS, command.catch(this.note));
  }
}

function diagnosis(cause: string): string {
  if (/NOAUTH|WRONGPASS|invalid password/.test(cause)) {
    return 'Redis wants another password. Set REDIS_PASSWORD, and REDIS_USERNAME if it has users.';
  }
  if (isUntrusted(cause)) return `Redis is not trusted (${cause}). Name its authority in REDIS_CA_BUNDLE.`;
  if (/^[A-Z]{3,} /.test(cause)) return `Redis refused a command (${cause}). Check its settings.`;
  return `Redis cannot be reached (${cause}). Check that it is up, its address, and whether it wants rediss://.`;
}

async function within<T>(milliseconds: number, work: Promise<T>): Promise<T | undefined> {
  const done = new AbortController();
  try {
    return await Promise.race([work, sleep(milliseconds, undefined, { signal: done.signal })]);
  } finally {
    done.abort();
  }
}
