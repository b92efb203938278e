import { type ArtifactId, type Encoded, rawArtifact } from './artifact.js';
import { canonicalJson } from './hash.js';
import type { Deferred, Failure, TaskRegistry } from './task.js';
import { leavesOf, mapLeaves, type Tree } from './tree.js';

/** Bytes from outside that are not held: they are loaded when a task needs them and the store lacks them. */
export interface Unread {
  id: ArtifactId;
  load(): Uint8Array;
}

/** Names an artifact of type T that may not exist yet: a task's output, or bytes from outside. */
export class Ref<out T = unknown> {
  declare readonly type: T;

  constructor(
    readonly source: { node: Node; output: string } | Encoded | Unread,
    readonly mayFail = false,
  ) {}
}

export const bytesRef = (bytes: Uint8Array): Ref<Uint8Array> => new Ref(rawArtifact(bytes));

/** The same artifact, for a task that carries on without it. */
export const attempted = <T>(ref: Ref<T>): Ref<T | Failure> => new Ref(ref.source, true);

export interface Placement {
  stage: string;
  /** Says which part of the work this is. It is unique, and the same from one run to the next. */
  label: string;
  /** Whether the run outlives an InputError here. Tasks that need the result then fail in turn. */
  tolerant?: boolean;
  /** Whether its outputs are removed once they have been read. */
  transient?: boolean;
  /** About how much it adds to the store, where that is much. */
  bytes?: number;
}

export interface Node extends Placement {
  /** The position in the plan. Inputs come from earlier nodes. */
  index: number;
  task: string;
  settings: unknown;
  inputs: Tree<Ref>;
  hints: unknown;
}

export const upstreamOf = (node: Node): Node[] => [
  ...new Set([...leavesOf(node.inputs).values()].flatMap(({ source }) => ('node' in source ? [source.node] : []))),
];

/** A task's inputs, with a reference in the place of each artifact. */
export type Wired<T> = [T] extends [Deferred<infer Value>]
  ? Ref<Value>
  : Ref<T> | (T extends undefined ? undefined : T extends object ? { [K in keyof T]: Wired<T[K]> } : never);

type TaskIn<Registry extends TaskRegistry, Name extends keyof Registry> = Awaited<
  ReturnType<Registry[Name]>
>['default'];

/** Gives a reference to each output of a node, by name. */
export type Outputs<T> = <Name extends keyof T & string>(output: Name) => Ref<T[Name]>;

export class Graph<Registry extends TaskRegistry> {
  readonly nodes: Node[] = [];
  private readonly known = new Map<string, Node>();

  /** Work that is already in the graph is shared, whoever asks for it. */
  add<Name extends keyof Registry & string>(
    task: Name,
    placement: Placement,
    settings: Parameters<TaskIn<Registry, Name>>[0],
    inputs: Wired<Parameters<TaskIn<Registry, Name>>[1]>,
    hints?: Parameters<TaskIn<Registry, Name>>[2],
  ): Outputs<Awaited<ReturnType<TaskIn<Registry, Name>>>> {
    const refs = inputs as Tree<Ref>;
    const wiring = mapLeaves(refs, ({ source, mayFail }: Ref) =>
      'node' in source ? `${source.node.index} ${mayFail} ${source.output}` : source.id,
    );
    const signature = canonicalJson([task, settings, wiring, placement.tolerant ?? false]);
    const node = this.known.get(signature) ?? {
      ...placement,
      index: this.nodes.length,
      task,
      // The task sees exactly what its fingerprint holds: no key order, and nothing that JSON drops.
      settings: JSON.parse(signature)[1],
      inputs: refs,
      hints,
    };
    if (node.index === this.nodes.length) this.nodes.push(node);
    if (node.transient && !placement.transient) [node.transient, node.bytes] = [false, placement.bytes];
    this.known.set(signature, node);
    return (output) => new Ref({ node, output });
  }
}
