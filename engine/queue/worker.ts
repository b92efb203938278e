import { UnrecoverableError } from 'bullmq';
import type { Job, Reply } from '../executor.js';
import type { CodeIndex } from '../fingerprint.js';
import { messageOf, ServiceError } from '../service.js';
import type { ThreadExecutor } from '../threads.js';
import type { Membership } from './coordinator.js';
import { clearQueues, type Fault, LANES } from './lanes.js';
import { Link, NOTICE_SECONDS } from './link.js';
import { clearRun, newId, Roster, type RunEntry, tokenPath, type WorkerEntry } from './roster.js';
import { Shift } from './shift.js';

export interface WorkerSetup extends Membership {
  executor: ThreadExecutor;
  code: CodeIndex;
  allowModules: boolean;
  /** For how many seconds the worker may be silent before its tasks go to another. */
  lock: number;
}

/** A store can recover, and a network folder can show a new file late. */
const RECONSIDER_MS = 1000;

/** Where this worker stands with a run. With neither a shift nor a refusal, it has yet to decide. */
interface Standing {
  shift?: Shift;
  refusal?: string;
  /** When to decide again. */
  due: number;
}

/** Serves every run on a queue that has the same code and the same store, and tells the others why not. */
export class QueueWorker {
  readonly id = newId();
  private readonly runs: Roster<RunEntry>;
  private readonly roster: Roster<WorkerEntry>;
  private readonly standings = new Map<string, Standing>();
  private readonly draining = new Set<Promise<void>>();
  private stopping = false;
  private cutOff = false;

  private constructor(
    private readonly link: Link,
    private readonly setup: WorkerSetup,
  ) {
    this.runs = new Roster(link, 'runs');
    this.roster = new Roster(link, 'workers');
  }

  static async start(setup: WorkerSetup): Promise<QueueWorker> {
    const worker = new QueueWorker(await Link.open(setup.address, setup.wait), setup);
    await worker.tryWriting().catch(async (error) => {
      await worker.link.close();
      throw error;
    });
    await worker.link.briefly(worker.announce());
    worker.link.beat(
      () => worker.round(),
      (seconds) => worker.silent(seconds),
    );
    return worker;
  }

  /** Finishes the tasks in hand, and takes no more. */
  async stop(): Promise<void> {
    this.stopping = true;
    for (const standing of this.standings.values()) this.withdraw(standing);
    await Promise.all(this.draining);
    await this.link.close(() => this.roster.strike(this.id));
  }

  private async tryWriting(): Promise<void> {
    const { store } = this.setup;
    await store.put(tokenPath(this.id), this.id);
    // A worker has no other need to delete, so it may lack the right.
    await store.remove(tokenPath(this.id)).catch(() => {});
  }

  private announce(): Promise<void> {
    const { build, executor, allowModules: modules, lock } = this.setup;
    const refusals = Object.fromEntries(
      [...this.standings].flatMap(([run, { refusal }]) => (refusal ? [[run, refusal]] : [])),
    );
    return this.roster.renew({ id: this.id, build, threads: executor.capacity, modules, refusals }, lock);
  }

  private async round(): Promise<void> {
    const [{ alive, lapsed }] = await Promise.all([this.runs.read(), this.announce()]);
    if (this.cutOff) this.setup.notify('Redis is back.');
    this.cutOff = false;
    for (const [run, { shift }] of this.standings) {
      if (alive.some(({ id }) => id === run)) continue;
      this.standings.delete(run);
      if (!shift) continue;
      await shift.abandon();
      this.setup.notify(`Left run ${run}. Tasks done: ${shift.done}.`);
      // The shift may have written to the queues after someone else cleared them.
      if (!(await this.runs.has(run))) await clearQueues(this.link, run);
    }
    for (const run of alive) {
      const standing = this.standings.get(run.id) ?? { due: 0 };
      this.standings.set(run.id, standing);
      // Not awaited: a slow store must not stop the heartbeat.
      if (standing.due <= performance.now()) void this.consider(run, standing);
    }
    for (const run of lapsed) await clearRun(this.link, run);
  }

  private silent(seconds: number): void {
    if (seconds !== NOTICE_SECONDS) return;
    this.cutOff = true;
    this.setup.notify(`${this.link.complaint()} The worker keeps trying.`);
  }

  private async consider(run: RunEntry, standing: Standing): Promise<void> {
    const { executor, allowModules, lock, notify } = this.setup;
    standing.due = Number.POSITIVE_INFINITY;
    const objection = await this.objectionTo(run).catch(messageOf);
    // A run that has just ended has taken its token along.
    if (objection && !(await this.runs.has(run.id).catch(() => true))) standing.due = 0;
    if (this.stopping || standing.due === 0 || this.standings.get(run.id) !== standing) return;
    if (objection) return this.refuse(run.id, standing, objection);
    standing.refusal = undefined;
    standing.shift = new Shift(this.link, run.id, {
      lanes: allowModules ? LANES : ['tasks'],
      threads: executor.capacity,
      lock,
      execute: (job, signal) =>
        this.execute(job, signal, (why) => standing.shift && this.refuse(run.id, standing, why)),
    });
    notify(`Joined run ${run.id}.`);
  }

  private async objectionTo(run: RunEntry): Promise<string | undefined> {
    const { build, store } = this.setup;
    if (run.build !== build) {
      return `the worker is built from other code (${build}) than the run (${run.build}). Install the same Keelson on both.`;
    }
    if (!(await store.get(tokenPath(run.id)))) {
      return "the worker's --cache is another store than the run's. Give both the same bucket and prefix, or shared folder.";
    }
    await this.tryWriting();
    return undefined;
  }

  private refuse(run: string, standing: Standing, why: string): void {
    if (why !== standing.refusal) this.setup.notify(`Refused run ${run}: ${why}`);
    standing.due = performance.now() + RECONSIDER_MS;
    standing.refusal = why;
    this.withdraw(standing);
  }

  private withdraw(standing: Standing): void {
    const drained = standing.shift?.drain().finally(() => drained && this.draining.delete(drained));
    if (drained) this.draining.add(drained);
    standing.shift = undefined;
  }

  private async execute(job: Job, signal: AbortSignal, giveUp: (why: string) => void): Promise<Reply> {
    const fault = (message: string, stack?: string) => {
      if (!signal.aborted) this.setup.notify(`${job.fingerprint.task} failed: ${message}`);
      return JSON.stringify({ worker: this.id, message, stack } satisfies Fault);
    };
    const objection = this.objectionToJob(job);
    if (objection) throw new UnrecoverableError(fault(objection));
    try {
      return await this.setup.executor.execute(job, { signal });
    } catch (error) {
      const isStore = error instanceof ServiceError || /^E[A-Z]+: /.test(messageOf(error));
      // A worker whose store is full or gone fails fastest, and would use up every task's attempts.
      if (isStore) giveUp(messageOf(error));
      throw new Error(fault(messageOf(error), error instanceof ServiceError ? undefined : (error as Error).stack));
    }
  }

  /** The job itself is judged, whatever its run announced and whichever queue it came by. */
  private objectionToJob(job: Job): string | undefined {
    const { code, hasModule, allowModules } = this.setup;
    if (code[job.fingerprint.task]?.hash !== job.fingerprint.code) {
      return 'the task was refused: it is built from other code. Install the same Keelson everywhere.';
    }
    if (allowModules || !hasModule(job)) return undefined;
    return 'the task was refused: it holds a strategy module. Start the worker with --allow-modules.';
  }
}
