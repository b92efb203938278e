import type { Executor, Job, Reply } from '../executor.js';
import { ServiceError } from '../service.js';
import type { Store } from '../store.js';
import type { RedisAddress } from './address.js';
import { Dispatch } from './dispatch.js';
import type { Lane } from './lanes.js';
import { BEAT_MS, Link, NOTICE_SECONDS } from './link.js';
import { clearRun, newId, Roster, type RunEntry, tokenPath, type WorkerEntry } from './roster.js';

/** What both ends of a queue are given. */
export interface Membership {
  address: RedisAddress;
  store: Store;
  build: string;
  /** Whether a job holds code of the user's. */
  hasModule: (job: Job) => boolean;
  /** For how many seconds Redis, or every worker, may be away. */
  wait: number;
  notify: (line: string) => void;
}

/** After this, the workers take a silent run for dead. */
const LONGEST_LEASE = 30;

/**
 * Runs jobs on the workers of a queue. Redis only carries messages: what is done is in the store, so either Redis or
 * this process may start afresh at any time.
 */
export class Coordinator implements Executor {
  /** Called when workers come or go. */
  onResize?: () => void;
  private readonly id = newId();
  private readonly runs: Roster<RunEntry>;
  private readonly roster: Roster<WorkerEntry>;
  private readonly lanes = new Map<Lane, Dispatch>();
  /** The seconds for which a lane's jobs have had no worker. */
  private readonly unserved = { tasks: 0, modules: 0 };
  private readonly told = new Set<string>();
  private workers: WorkerEntry[] = [];
  private ended?: Error;

  private constructor(
    private readonly link: Link,
    private readonly setup: Membership,
  ) {
    this.runs = new Roster(link, 'runs');
    this.roster = new Roster(link, 'workers');
  }

  static async open(setup: Membership): Promise<Coordinator> {
    const link = await Link.open(setup.address, setup.wait);
    const coordinator = new Coordinator(link, setup);
    await coordinator.start().catch(async (error) => {
      await link.close();
      throw error;
    });
    return coordinator;
  }

  get threads(): number {
    return this.serving('tasks').reduce((sum, { threads }) => sum + threads, 0);
  }

  /** Each thread's next job is already in Redis, so that none waits for a message to travel. */
  get capacity(): number {
    return 2 * this.threads;
  }

  async execute(job: Job): Promise<Reply> {
    if (this.ended) throw this.ended;
    const lane = this.setup.hasModule(job) ? 'modules' : 'tasks';
    const dispatch = this.lanes.get(lane) ?? new Dispatch(this.link, this.id, lane, this.setup.notify);
    this.lanes.set(lane, dispatch);
    return dispatch.send(job);
  }

  async close(): Promise<void> {
    this.end(new Error('the run has ended'));
    const lanes = [...this.lanes.values()];
    await this.link.close(() => Promise.all([...lanes.map((lane) => lane.close()), clearRun(this.link, this.id)]));
    await this.link.briefly(this.setup.store.remove(tokenPath(this.id)));
  }

  private async start(): Promise<void> {
    await this.leaveToken();
    await this.link.briefly(this.survey());
    this.link.beat(
      () => this.round(),
      (seconds) => this.silent(seconds),
    );
  }

  private leaveToken(): Promise<void> {
    return this.setup.store.put(tokenPath(this.id), this.id);
  }

  private async round(): Promise<void> {
    const { build, wait } = this.setup;
    await this.runs.renew({ id: this.id, build }, Math.min(wait, LONGEST_LEASE));
    await this.survey();
    for (const [lane, dispatch] of this.lanes) {
      await dispatch.resend();
      const isUnserved = dispatch.isWaiting && this.serving(lane).length === 0;
      this.unserved[lane] = isUnserved ? this.unserved[lane] + BEAT_MS / 1000 : 0;
      if (this.unserved[lane] >= wait) this.end(this.nobodyFor(lane));
      else if (this.unserved[lane] === NOTICE_SECONDS) {
        this.setup.notify(`Waiting up to ${wait} s for a worker${lane === 'modules' ? ' with --allow-modules' : ''}.`);
      }
    }
  }

  private async survey(): Promise<void> {
    const { alive, lapsed } = await this.roster.read();
    const before = this.capacity;
    this.workers = alive;
    if (this.capacity !== before) this.onResize?.();
    for (const refusal of this.refusals().filter((line) => !this.told.has(line))) {
      this.told.add(refusal);
      this.setup.notify(refusal);
      // The cause may be that someone emptied the cache, token and all.
      if (!this.ended) this.leaveToken().catch(() => {});
    }
    await Promise.all(lapsed.map((id) => this.roster.strike(id)));
  }

  private silent(seconds: number): void {
    const { wait, notify } = this.setup;
    if (seconds >= wait) this.end(new ServiceError(this.link.complaint()));
    else if (seconds === NOTICE_SECONDS) notify(`Waiting up to ${wait} s for Redis.`);
  }

  private serving(lane: Lane): WorkerEntry[] {
    return this.workers.filter(
      ({ build, modules, refusals }) =>
        build === this.setup.build && !refusals[this.id] && (modules || lane === 'tasks'),
    );
  }

  private refusals(): string[] {
    return this.workers.flatMap(({ id, refusals }) =>
      refusals[this.id] ? [`Worker ${id} refuses this run: ${refusals[this.id]}`] : [],
    );
  }

  private nobodyFor(lane: Lane): ServiceError {
    const { address, wait } = this.setup;
    const cause =
      lane === 'modules'
        ? `no worker that allows a strategy module came in ${wait} s. Start one with \`keelson worker --allow-modules\``
        : `no worker took the tasks in ${wait} s. Start one with \`keelson worker\`, on the same --queue and --cache`;
    return new ServiceError(
      [`--queue ${address.shown}: ${cause}, or give a longer --wait.`, ...this.refusals()].join('\n  '),
    );
  }

  private end(error: Error): void {
    this.ended ??= error;
    for (const dispatch of this.lanes.values()) dispatch.fail(this.ended);
  }
}
