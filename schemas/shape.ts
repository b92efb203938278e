/** The stages of a tree whose nodes all have, stage by stage, the same number of equally likely children. */
export interface Shape {
  times: number[];
  branching: number[];
}

/** The position of each stage's first node, from the root's, and then the number of nodes. */
export function firstNodes(branching: readonly number[]): number[] {
  const firsts = [0, 1];
  let width = 1;
  for (const children of branching) {
    width *= children;
    firsts.push(firsts[firsts.length - 1] + width);
  }
  return firsts;
}

export const nodesIn = (branching: readonly number[]): number => firstNodes(branching)[branching.length + 1];
