import type { ArtifactId } from './artifact.js';
import { artifactPath, type Cache } from './cache.js';
import type { Result } from './fingerprint.js';
import { type Node, upstreamOf } from './graph.js';

/**
 * A node's place in the order of work. Transient nodes wait until nothing else is ready, so that their readers follow
 * at once, and a chain of them is worked through before the next begins.
 */
export function rankOf(node: Node): number {
  if (!node.transient) return node.index;
  const before = upstreamOf(node).filter(({ transient }) => transient);
  return Math.min(2 ** 40 + node.index, ...before.map(rankOf));
}

/** Each transient node, with the nodes that read it. */
export function readersOfTransients(nodes: readonly Node[]): Map<Node, Node[]> {
  const readers = new Map(nodes.filter(({ transient }) => transient).map((node): [Node, Node[]] => [node, []]));
  if (readers.size > 0) for (const node of nodes) for (const read of upstreamOf(node)) readers.get(read)?.push(node);
  return readers;
}

/** Removes transient artifacts from the store. Equal outputs are one file, which stays while any node holds it. */
export class Holdings {
  private readonly holders = new Map<ArtifactId, Set<Node>>();

  constructor(private readonly cache: Cache) {}

  hold(node: Node, result: Result): void {
    for (const id of outputsOf(result)) this.holders.set(id, (this.holders.get(id) ?? new Set()).add(node));
  }

  /** What an earlier run chose to keep stays, as its record says. */
  async release(node: Node, result: Result): Promise<void> {
    if (!('outputs' in result && result.transient)) return;
    const unheld = outputsOf(result).filter((id) => this.holders.get(id)?.delete(node) && !this.holders.get(id)?.size);
    await Promise.all(unheld.map((id) => this.cache.store.remove(artifactPath(id))));
  }
}

export const outputsOf = (result: Result): ArtifactId[] => ('outputs' in result ? Object.values(result.outputs) : []);
