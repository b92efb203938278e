import { isRecord } from './hash.js';

/** A task's inputs: leaves, nested in lists and records. */
export type Tree<Leaf> = Leaf | undefined | Tree<Leaf>[] | { [key: string]: Tree<Leaf> };

const isBranch = (tree: unknown): tree is Record<string, unknown> =>
  isRecord(tree) && Object.getPrototypeOf(tree) === Object.prototype;

/** A leaf is anything but a list, a plain object or undefined. `path` is dotted. */
export function mapLeaves<From, To>(tree: Tree<From>, convert: (leaf: From, path: string) => To, path = ''): Tree<To> {
  const descend = (branch: unknown, key: string | number) =>
    mapLeaves(branch as Tree<From>, convert, path ? `${path}.${key}` : `${key}`);
  if (tree === undefined) return undefined;
  if (Array.isArray(tree)) return tree.map(descend);
  if (!isBranch(tree)) return convert(tree as From, path);
  return Object.fromEntries(Object.entries(tree).map(([key, branch]) => [key, descend(branch, key)]));
}

/** Leaves by their dotted paths. */
export function leavesOf<Leaf>(tree: Tree<Leaf>): Map<string, Leaf> {
  const leaves = new Map<string, Leaf>();
  mapLeaves(tree, (leaf: Leaf, path) => leaves.set(path, leaf));
  return leaves;
}
