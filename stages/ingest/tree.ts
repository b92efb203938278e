import type { Tree } from '../../finance/trees/tree.js';
import type { Reading } from '../../formats/grid.js';
import { readTable } from '../../formats/read-table.js';
import type { Sheet } from '../../formats/sheet.js';
import { recordOf, sum } from '../../schemas/records.js';
import { notesOn } from '../notes.js';
import { assetColumns } from './asset-columns.js';
import { assetTitled } from './asset-names.js';

const STRUCTURE = ['node', 'parent', 'time', 'probability'];
const OPTIONAL = ['claim', 'liability_value', 'discount'];

export default async function ingestTree(
  { reading, spellings = [] }: { reading?: Reading; spellings?: string[] },
  { file }: { file: Uint8Array },
  path: string,
) {
  const sheet = await readTable(file, path, reading, [...STRUCTURE, ...OPTIONAL]);
  const [node, parent, time, probability] = STRUCTURE.map((name) => sheet.required(name));
  const [claim, liability, discount] = OPTIONAL.map((name) => sheet.find(name));
  const titled = assetColumns(sheet, [node, parent, time, probability, claim, liability, discount], OPTIONAL);
  const named = [...Object.keys(reading?.columns ?? {}), ...spellings];
  const columns = new Map([...titled].map(([title, position]) => [assetTitled(title, named), position]));
  const assets = [...columns.keys()].sort();

  const { rows, parents } = breadthFirst(sheet, node, parent);
  // The root has no return, probability or discount, whatever its cells hold.
  const column = (atRoot: number, read: (row: number) => number) =>
    Float64Array.from(rows, (row, i) => (i === 0 ? atRoot : read(row)));
  const amounts = (position?: number) =>
    Float64Array.from(rows, (row, i) =>
      position === undefined || (i === 0 && sheet.isMissing(row, position)) ? 0 : sheet.number(row, position),
    );
  const tree: Tree = {
    parent: Float64Array.from(parents),
    time: Float64Array.from(rows, (row, i) =>
      sheet.checked(row, time, (value) => i > 0 || value === 0, 'time 0 at the root'),
    ),
    probability: column(1, (row) =>
      sheet.checked(row, probability, (value) => value > 0 && value <= 1, 'above 0 and at most 1'),
    ),
    returns: recordOf(assets, (asset) => {
      const position = columns.get(asset) as number;
      return column(1, (row) =>
        sheet.checked(row, position, (gross) => gross >= 0, 'a gross return, such as 0.97 for a loss of 3%'),
      );
    }),
    claim: amounts(claim),
    liability: amounts(liability),
    discount: column(1, (row) =>
      discount === undefined ? 1 : sheet.checked(row, discount, (value) => value > 0, 'above 0'),
    ),
    names: rows.map((row) => sheet.text(row, node)),
  };
  checkStages(tree, (i, message) => sheet.fault(rows[i], time, message));
  checkProbabilities(tree, (i, message) => sheet.fault(rows[i], probability, message));
  const contents = {
    assets,
    times: [...new Set(tree.time)].slice(1),
    nodes: rows.length,
    decisions: new Set(parents).size - 1,
    hasLiabilities: liability !== undefined,
  };
  return { tree, contents, liability: tree.liability[0], notes: notesOn('tree.file', sheet.warnings) };
}

/** The sheet's rows from the root down, and each one's parent as a position among them. */
function breadthFirst(sheet: Sheet, node: number, parent: number): { rows: number[]; parents: number[] } {
  const rowOf = new Map<string, number>();
  const children = new Map<string, number[]>([['', []]]);
  for (let row = 0; row < sheet.length; row++) {
    const name = sheet.text(row, node);
    const twin = rowOf.get(name);
    if (name === '') throw sheet.fault(row, node, 'the cell is empty. Name the node.');
    if (twin !== undefined) throw sheet.fault(row, node, `node ${name} is also on line ${sheet.line(twin)}. Keep one.`);
    rowOf.set(name, row);
    children.set(name, []);
  }
  // Data frames write the root's parent as NA, and so turn the other parents into 1.0, 2.0, ...
  function parentOf(row: number): string {
    const name = sheet.text(row, parent);
    return rowOf.has(name) ? name : sheet.isMissing(row, parent) ? '' : name.replace(/^(\d+)[.,]0$/, '$1');
  }
  for (let row = 0; row < sheet.length; row++) {
    const siblings = children.get(parentOf(row));
    if (!siblings)
      throw sheet.fault(row, parent, `there is no node ${sheet.text(row, parent)}. Add its row, or correct the cell.`);
    siblings.push(row);
  }
  const rows = children.get('') ?? [];
  if (rows.length > 1)
    throw sheet.fault(rows[1], parent, `line ${sheet.line(rows[0])} is already the root. Give this node a parent.`);
  const parents = [-1];
  // Sorted, so that the order of the file's rows changes nothing.
  const byName = (a: number, b: number) =>
    sheet.text(a, node).length - sheet.text(b, node).length || (sheet.text(a, node) < sheet.text(b, node) ? -1 : 1);
  for (let i = 0; i < rows.length; i++) {
    for (const child of (children.get(sheet.text(rows[i], node)) ?? []).sort(byName)) {
      rows.push(child);
      parents.push(i);
    }
  }
  if (rows.length === sheet.length) return { rows, parents };

  // Every node has a parent, so climbing from one that the root does not reach must come round again.
  const seen = new Set(rows);
  let row = [...rowOf.values()].find((candidate) => !seen.has(candidate)) as number;
  for (; !seen.has(row); row = rowOf.get(parentOf(row)) as number) seen.add(row);
  throw sheet.fault(
    row,
    parent,
    `node ${sheet.text(row, node)} is its own ancestor. Break the cycle; the root's parent is empty.`,
  );
}

type Fault = (node: number, message: string) => Error;

function checkStages({ parent, time, names = [] }: Tree, fault: Fault): void {
  const depth = [0];
  for (let node = 1; node < time.length; node++) {
    depth[node] = depth[parent[node]] + 1;
    if (time[node] <= time[parent[node]])
      throw fault(node, `node ${names[node]} is no later than its parent. Correct its time.`);
    if (depth[node] === depth[node - 1] && time[node] !== time[node - 1]) {
      throw fault(
        node,
        `node ${names[node]} is at ${time[node]}, and others of its stage at ${time[node - 1]}. Give a stage one time.`,
      );
    }
  }
  const parents = new Set(parent);
  const early = depth.findIndex((own, node) => !parents.has(node) && (own === 0 || own < depth[depth.length - 1]));
  if (early >= 0)
    throw fault(early, `node ${names[early]} has no children, and is not in the last stage. Give it at least one.`);
}

function checkProbabilities({ parent, probability, names = [] }: Tree, fault: Fault): void {
  for (let first = 1, end = 1; first < parent.length; first = end) {
    while (parent[end] === parent[first]) end++;
    const total = sum([...probability.subarray(first, end)]);
    // A third, written to six places, is still a third.
    if (Math.abs(total - 1) > 1e-6 * (end - first)) {
      const found = `the children of node ${names[parent[first]]} sum to ${Number(total.toPrecision(8))}`;
      throw fault(first, `${found}. Give probabilities conditional on the parent, which sum to 1.`);
    }
    for (let node = first; node < end; node++) probability[node] /= total;
  }
}
