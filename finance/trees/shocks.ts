import { InputError } from '../../errors.js';
import { drawNormals, seedStreams } from '../../numerics/kernels.js';
import { identity, type Matrix } from '../../numerics/matrix.js';
import { matchFourMoments, whiten } from '../../numerics/moment-matching.js';
import { LANES } from '../../numerics/paths.js';
import { lanesOf, newRow, withRows } from '../../numerics/rows.js';

/** Streams 0 and 1 are the training and test samples'. Each redraw of a node's children takes the next family. */
const FRESH_FAMILY = 2;
const FIRST_FAMILY = 3;

const MOST_STARTS = 50;

/** What the children of one node are drawn for. */
export interface Siblings {
  seed: number;
  /** The parent's position in the tree, which alone picks its random streams. */
  node: number;
  children: number;
  /** Steps of the market in the stage, and shocks in a step. */
  steps: number;
  shocks: number;
}

/** The moments that this many children can match, whatever the draw. */
const momentsWithin = (children: number, shocks: number): 0 | 2 | 4 =>
  children >= Math.max(shocks + 3, 8) ? 4 : children > shocks ? 2 : 0;

function normals({ seed, node }: Siblings, family: number, count: number): Float64Array {
  return withRows(() => {
    const rows = Math.ceil(count / LANES);
    const [streams, out] = [newRow(4), newRow(rows)];
    seedStreams(streams, seed, family, node * LANES);
    drawNormals(out, streams, rows);
    return lanesOf(out, rows).slice(0, count);
  });
}

const byChild = (draws: Float64Array, { children, steps, shocks }: Siblings) =>
  Array.from({ length: children }, (_, child) => draws.subarray(child * steps * shocks, (child + 1) * steps * shocks));

/** [child][step * shocks + shock] */
export const sampledShocks = (siblings: Siblings, redraw: number): Float64Array[] =>
  byChild(normals(siblings, FIRST_FAMILY + redraw, siblings.children * siblings.steps * siblings.shocks), siblings);

/** Independent of the tree's own shocks, and in opposite pairs. */
export function freshShocks(siblings: Siblings): Float64Array[] {
  const half = { ...siblings, children: siblings.children / 2 };
  const draws = byChild(normals(half, FRESH_FAMILY, half.children * half.steps * half.shocks), half);
  return draws.flatMap((shocks) => [shocks, shocks.map((shock) => -shock)]);
}

/**
 * Shocks whose sums over the stage have the normal's moments across the children. Within a stage of several steps, a
 * Brownian bridge that averages zero over the children leads each to its sum.
 */
export function matchedShocks(siblings: Siblings, redraw: number, loadings?: Matrix): Float64Array[] {
  const { children, steps, shocks } = siblings;
  const perStart = children * shocks;
  const draws = normals(siblings, FIRST_FAMILY + redraw, perStart * (steps + MOST_STARTS));
  const sums = matchedPoints(siblings, draws.subarray(perStart * steps), loadings);
  const paths = byChild(draws, siblings);
  for (let shock = 0; shock < shocks; shock++) {
    const at = (step: number) => step * shocks + shock;
    for (let step = 0; step < steps; step++) {
      const mean = paths.reduce((total, path) => total + path[at(step)], 0) / children;
      for (const path of paths) path[at(step)] = (path[at(step)] - mean) * Math.sqrt(children / (children - 1));
    }
    for (const [child, path] of paths.entries()) {
      let total = 0;
      for (let step = 0; step < steps; step++) total += path[at(step)];
      for (let step = 0; step < steps; step++)
        path[at(step)] += (Math.sqrt(steps) * sums[child][shock] - total) / steps;
    }
  }
  return paths;
}

function matchedPoints({ children, shocks, node }: Siblings, draws: Float64Array, loadings?: Matrix): Matrix {
  const moments = momentsWithin(children, shocks);
  if (moments === 0) {
    throw new InputError(
      `The market takes ${shocks} shocks a step, and ${children} children cannot have their covariance. ` +
        `Give each stage of tree.branching at least ${shocks + 1}, or set tree.children to sampled.`,
    );
  }
  for (let start = 0; start < MOST_STARTS; start++) {
    const point = (child: number) => (start * children + child) * shocks;
    const white = whiten(
      Array.from({ length: children }, (_, child) => [...draws.subarray(point(child), point(child + 1))]),
    );
    const matched = white && moments === 4 ? matchFourMoments(white, loadings ?? identity(shocks)) : white;
    if (matched) return matched;
  }
  throw new InputError(
    `The ${children} children of node ${node} could not be matched to four moments in ${MOST_STARTS} starts. ` +
      'Give that stage of tree.branching more children, or set tree.children to sampled.',
  );
}
