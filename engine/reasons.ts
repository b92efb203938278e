import type { ArtifactId } from './artifact.js';
import type { CodeIndex, Fingerprint } from './fingerprint.js';
import { leavesOf, type Tree } from './tree.js';

export interface Change<T> {
  path: string;
  before?: T;
  after?: T;
}

/** Why a task's key is not in the cache. */
export type Reason =
  | { kind: 'new' }
  | { kind: 'evicted' }
  | { kind: 'code'; parts: string[] }
  | ({ kind: 'setting' } & Change<unknown>)
  | ({ kind: 'input' } & Change<ArtifactId>);

/** The leaves that differ between two trees. */
export function changesBetween<Leaf>(before: Tree<Leaf>, after: Tree<Leaf>): Change<Leaf>[] {
  const [old, now] = [leavesOf(before), leavesOf(after)];
  return [...new Set([...now.keys(), ...old.keys()])]
    .filter((path) => old.get(path) !== now.get(path))
    .map((path) => ({ path, before: old.get(path), after: now.get(path) }));
}

export function reasonsBetween(before: Fingerprint, now: Fingerprint, oldCode: CodeIndex, code: CodeIndex): Reason[] {
  const parts = changesBetween(oldCode[before.task]?.parts, code[now.task].parts).map(({ path }) => path);
  return [
    ...(before.code === now.code ? [] : [{ kind: 'code' as const, parts }]),
    ...changesBetween(before.settings, now.settings).map((change) => ({ kind: 'setting' as const, ...change })),
    ...changesBetween(before.inputs, now.inputs).map((change) => ({ kind: 'input' as const, ...change })),
  ];
}
