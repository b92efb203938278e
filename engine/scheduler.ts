import pLimit from 'p-limit';
import { InputError } from '../errors.js';
import { type ArtifactId, decode, type Encoded, encode, whole } from './artifact.js';
import { type Cache, MissingArtifact, recordPath } from './cache.js';
import type { Executor, Reply } from './executor.js';
import { type CodeIndex, type Fingerprint, keyOf, type Result } from './fingerprint.js';
import { type Node, type Ref, type Unread, upstreamOf } from './graph.js';
import { messageOf } from './service.js';
import { Holdings, outputsOf, rankOf, readersOfTransients } from './transients.js';
import { leavesOf, mapLeaves } from './tree.js';
import { Turns } from './turns.js';

/** A fault in a task that is not the user's, with the place where it happened. */
export class TaskError extends Error {
  constructor(
    readonly node: Node,
    cause: unknown,
  ) {
    super(`The ${node.stage} stage failed at "${node.label}": ${messageOf(cause)}`, { cause });
  }
}

/**
 * `ran` and `cached` come once for each distinct piece of work. A node is `skipped` when another had the same key, or
 * when a task that it needs failed. `repaired` is a second run, to replace an artifact that was damaged or discarded.
 */
export interface TaskEvent {
  type: 'ran' | 'cached' | 'skipped' | 'repaired';
  node: Node;
  seconds: number;
}

/** More than one, since a run that shares the cache may discard an artifact just after this one has made it again. */
const MOST_REPAIRS = 3;

interface Setup {
  cache: Cache;
  executor: Executor;
  code: CodeIndex;
  listener?: (event: TaskEvent) => void;
}

/** Runs each node once its inputs exist, unless the cache holds a result under its key. */
export class Scheduler {
  /** The key of every node that has finished. */
  readonly keys = new Map<Node, string>();
  private readonly outcomes = new Map<Node, Promise<Result>>();
  private readonly results = new Map<string, Promise<Result>>();
  /** How to put each known artifact into the store again. */
  private readonly makers = new Map<ArtifactId, () => Promise<unknown>>();
  private readonly turns = new Turns();
  private readonly holdings: Holdings;
  /** A slow store must not gather a whole file in memory. */
  private readonly storing = pLimit(4);
  /** Many workers can miss one input at once, and a single write serves them all. */
  private readonly writes = new Map<ArtifactId, Promise<void>>();

  constructor(private readonly setup: Setup) {
    this.holdings = new Holdings(setup.cache);
    this.resize();
  }

  /** Follows the executor's capacity, which on a queue changes as workers come and go. */
  resize(): void {
    this.turns.resize(Math.max(1, this.setup.executor.capacity));
  }

  /** Settles a whole plan, and removes each transient artifact once all its readers are done. */
  async complete(nodes: readonly Node[]): Promise<void> {
    const settle = (some: readonly Node[]) => Promise.all(some.map((node) => this.outcome(node)));
    const discards = [...readersOfTransients(nodes)].map(([node, readers]) =>
      settle(readers).then(() => this.discard(node)),
    );
    await Promise.all([settle(nodes), ...discards]);
  }

  /** Removes a node's outputs from the store, if it is transient. Whatever needs them later has them made again. */
  async discard(node: Node): Promise<void> {
    if (node.transient) await this.holdings.release(node, await this.outcome(node));
  }

  outcome(node: Node): Promise<Result> {
    const outcome = this.outcomes.get(node) ?? this.settle(node);
    this.outcomes.set(node, outcome);
    return outcome;
  }

  async read<T>(ref: Ref<T>): Promise<T> {
    const { source } = ref;
    const outcomes = new Map('node' in source ? [[source.node, await this.outcome(source.node)]] : []);
    const id = await this.resolve(ref, outcomes);
    const { cache } = this.setup;
    const encoded = await cache.readArtifact(id).catch(async (error) => {
      if (!(error instanceof MissingArtifact)) throw error;
      await this.makers.get(id)?.();
      return cache.readArtifact(id);
    });
    return decode(encoded) as T;
  }

  /** A node's fingerprint, given how the nodes before it ended; or the failure that leaves it without an input. */
  async fingerprint(node: Node, outcomes: Map<Node, Result>): Promise<Fingerprint | { failure: string }> {
    const ids = new Map<Ref, ArtifactId>();
    for (const ref of leavesOf(node.inputs).values()) {
      const outcome = 'node' in ref.source ? outcomes.get(ref.source.node) : undefined;
      if (outcome && 'failure' in outcome && !ref.mayFail) return { failure: outcome.failure };
      ids.set(ref, await this.resolve(ref, outcomes));
    }
    const inputs = mapLeaves(node.inputs, (ref: Ref) => ids.get(ref));
    return { task: node.task, code: this.setup.code[node.task].hash, settings: node.settings, inputs };
  }

  private async resolve({ source }: Ref, outcomes: Map<Node, Result>): Promise<ArtifactId> {
    if (!('node' in source)) return this.offer(source);
    const outcome = outcomes.get(source.node) as Result;
    if ('failure' in outcome) return this.offer(whole(encode({ failure: outcome.failure })));
    const id = outcome.outputs[source.output];
    if (id === undefined) throw new Error(`"${source.node.label}" has no output ${source.output}`);
    return id;
  }

  /** Bytes from outside are only stored once a task asks for them, which a cached run never does. */
  private offer(source: Encoded | Unread): ArtifactId {
    const { id } = source;
    const store = () => this.setup.cache.writeArtifact(id, 'load' in source ? source.load() : source.bytes);
    this.makers.set(id, () => {
      const write = this.writes.get(id) ?? this.storing(store).finally(() => this.writes.delete(id));
      this.writes.set(id, write);
      return write;
    });
    return id;
  }

  private async settle(node: Node): Promise<Result> {
    const upstream = upstreamOf(node);
    const ended = await Promise.all(upstream.map((earlier) => this.outcome(earlier)));
    const fingerprint = await this.fingerprint(node, new Map(upstream.map((earlier, i) => [earlier, ended[i]])));
    if ('failure' in fingerprint) this.tell('skipped', node);
    const result = 'failure' in fingerprint ? fingerprint : await this.once(node, fingerprint);
    if ('failure' in result && !node.tolerant) {
      throw new InputError(`${result.failure}\n  (in the ${node.stage} stage, at "${node.label}")`);
    }
    return result;
  }

  private async once(node: Node, fingerprint: Fingerprint): Promise<Result> {
    const key = keyOf(fingerprint);
    const shared = this.results.get(key);
    const pending = shared ?? this.obtain(node, fingerprint, key);
    this.results.set(key, pending);
    const result = await pending;
    this.holdings.hold(node, result);
    if (shared) this.tell('skipped', node);
    if ('outputs' in result || node.tolerant) this.keys.set(node, key);
    return result;
  }

  private async obtain(node: Node, fingerprint: Fingerprint, key: string): Promise<Result> {
    const { cache } = this.setup;
    let result: Result | undefined = await cache.readRecord(key);
    if (result) {
      await cache.store.touch(recordPath(key));
      this.tell('cached', node);
    } else {
      result = await this.execute(node, fingerprint, 'ran');
    }
    // Damage often takes several outputs at once, and one run restores them all.
    let repair: Promise<unknown> | undefined;
    const remake = () => {
      repair ??= this.execute(node, fingerprint, 'repaired').finally(() => {
        repair = undefined;
      });
      return repair;
    };
    // The earliest maker stands: a later one may have merely passed on the very artifact that is lost.
    for (const id of outputsOf(result)) {
      if (!this.makers.has(id)) this.makers.set(id, remake);
    }
    return result;
  }

  private async execute(node: Node, fingerprint: Fingerprint, type: 'ran' | 'repaired'): Promise<Result> {
    const restored: ArtifactId[] = [];
    try {
      for (;;) {
        const reply = await this.inTurn(node, fingerprint);
        if ('missing' in reply) {
          if (restored.filter((id) => id === reply.missing).length === MOST_REPAIRS)
            throw new MissingArtifact(reply.missing);
          restored.push(reply.missing);
          await this.makers.get(reply.missing)?.();
          continue;
        }
        const { seconds, ...ended } = reply;
        const result: Result = 'outputs' in ended && node.transient ? { ...ended, transient: true } : ended;
        if ('outputs' in result || node.tolerant) await this.setup.cache.writeRecord({ fingerprint, ...result });
        this.tell(type, node, seconds);
        return result;
      }
    } catch (error) {
      throw error instanceof TaskError || error instanceof InputError ? error : new TaskError(node, error);
    }
  }

  /** Work that was planned first goes first: it tends to need what was just computed. */
  private inTurn(node: Node, fingerprint: Fingerprint): Promise<Reply> {
    const data = [...leavesOf(fingerprint.inputs).values()].find((id) => id.endsWith('.arrow'));
    return this.turns.take(rankOf(node), data, async (seat) => {
      const reply = await this.setup.executor.execute({ fingerprint, hints: node.hints }, { seat });
      if ('outputs' in reply) this.turns.holds(seat, outputsOf(reply));
      return reply;
    });
  }

  private tell(type: TaskEvent['type'], node: Node, seconds = 0): void {
    this.setup.listener?.({ type, node, seconds });
  }
}
