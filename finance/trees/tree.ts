/**
 * A scenario tree, as one entry a node in each array. Nodes are in breadth-first order: the root is 0, a parent comes
 * before its children, siblings are consecutive, and every node of a stage has the same time. Leaves end the last stage.
 */
export interface Tree {
  /** -1 at the root. */
  parent: Float64Array;
  /** In years. */
  time: Float64Array;
  /** Given the parent. */
  probability: Float64Array;
  /** By asset, the gross return from the parent. 1 at the root. */
  returns: Record<string, Float64Array>;
  /** Paid at the node, for the time since its parent. */
  claim: Float64Array;
  /** The value of all later claims. */
  liability: Float64Array;
  /** What a unit at the node is worth at its parent. */
  discount: Float64Array;
  /** The root's price of a unit due at each stage after it. A tree from a file has none. */
  zeroPrices?: number[];
  /** As a file calls its nodes. Otherwise a node's name is its position. */
  names?: string[];
}

/** Each node's probability from the root. */
export function probabilitiesOf({ parent, probability }: Tree): Float64Array {
  const reached = new Float64Array(parent.length).fill(1);
  for (let node = 1; node < reached.length; node++) reached[node] = reached[parent[node]] * probability[node];
  return reached;
}

/** The nodes of one time, from `first` up to but not including `end`. */
export interface Stage {
  time: number;
  first: number;
  end: number;
}

/** From the root's. */
export function stagesOf({ time }: Tree): Stage[] {
  const stages: Stage[] = [];
  for (let node = 0; node < time.length; node++) {
    if (node === 0 || time[node] !== time[node - 1]) stages.push({ time: time[node], first: node, end: node });
    stages[stages.length - 1].end++;
  }
  return stages;
}

export const nodesOf = ({ first, end }: Stage): number[] => Array.from({ length: end - first }, (_, k) => first + k);
