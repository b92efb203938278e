import { InputError } from '../../errors.js';
import { type Chunk, chunksOf } from '../../finance/chunks.js';
import { LIMITS } from '../../formats/grid.js';
import { sum } from '../../schemas/records.js';
import type { RowOf } from '../../schemas/tables.js';
import { notesOn } from '../notes.js';
import type { Summary } from './piece.js';
import { type ReturnSettings, requirePlausible } from './returns.js';
import { type Order, orderLong, orderWide } from './scenario-order.js';

const MAX_PERIODS = 2400;

interface Settings extends Pick<ReturnSettings, 'values'> {
  train?: number;
  test: number;
  periods?: number;
  chunk_size: number;
  /** Whether the file is one of a folder's, and so need not be a sample by itself. */
  part: boolean;
  wide: boolean;
  /** How many of the file's periods make one of the study's. */
  stride: number;
}

export interface Contents {
  /** As the file spells them. */
  assets: string[];
  periods: number;
  hasClaims: boolean;
  hasLiabilities: boolean;
  batches: Batch[];
}

/** Consecutive chunks that one task puts together, and the pieces that hold their rows, counted through all files. */
export interface Batch {
  chunks: Chunk[];
  pieces: number[];
}

/** Where a batch's scenarios are in its pieces. */
export interface Selection {
  /** In the file. */
  periods: number;
  /** In a long file. */
  names?: string[];
  /** In wide files: each piece's first scenario, counted from the batch's. */
  starts?: number[];
}

type Outputs = { contents: Contents; notes: RowOf<'notes'>[] } & Record<`selection.${number}`, Selection>;

/** Checks a set of scenarios as a whole, and lays out its chunks. `summaries` is [file][piece]. */
export default function ingestScenarios(
  settings: Settings,
  { summaries }: { summaries: Summary[][] },
  paths: string[],
): Outputs {
  const { stride, wide, chunk_size } = settings;
  const [path] = paths;
  const shapes = summaries.map((pieces, i) => shapeOf(pieces, paths[i], settings));
  const file = wide ? orderWide(summaries, paths) : orderLong(summaries[0], path);
  const available = Math.floor(file.periods / stride);
  const { periods = Math.max(1, available), test, train = file.scenarios - test } = settings;
  if (periods > available) {
    throw new InputError(`${path} has ${available} periods, and the study asks for ${periods}. Lower scenarios.years.`);
  }
  if (periods > MAX_PERIODS)
    throw new InputError(`${path} has ${periods} periods, and the limit is ${MAX_PERIODS}. Set scenarios.years.`);
  if (train < (settings.part ? 1 : 2) || train + test > file.scenarios) {
    throw new InputError(
      `${path} has ${file.scenarios} scenarios, too few for ${Math.max(train, 2)} to train on and ${test} to test on. ` +
        'Lower scenarios.train or scenarios.test.',
    );
  }
  const [{ hasClaims, hasLiabilities }] = shapes;
  if (stride > 1 && hasClaims)
    throw new InputError(`${path} has claims, which cannot move to a longer step. Set scenarios.step to the file's.`);
  const pieces = summaries.flat();
  const warnings = [...new Set(pieces.flatMap((piece) => piece.warnings))];
  if (!settings.periods && file.periods % stride > 0)
    warnings.push(`its last ${file.periods % stride} periods make no whole step, and are left out.`);

  const assets = shapes.flatMap((shape) => shape.assets);
  const batches = batchesOf([...chunksOf('train', train, chunk_size), ...chunksOf('test', test, chunk_size)], file);
  const outputs: Outputs = {
    contents: { assets, periods, hasClaims, hasLiabilities, batches },
    notes: notesOn('scenarios.file', warnings),
  };
  let first = 0;
  for (const [i, batch] of batches.entries()) {
    const rows = sum(batch.pieces.map((piece) => pieces[piece].rows));
    const cells = rows * (assets.length + 2 + Number(hasClaims) + Number(hasLiabilities));
    if (!wide && cells > LIMITS.cells && rows > 4 * chunk_size * file.periods) {
      throw new InputError(
        `${path} is not grouped by scenario, so ${cells} cells would be held at once, and the limit is ` +
          `${LIMITS.cells}. Sort its rows by scenario.`,
      );
    }
    const end = first + sum(batch.chunks.map(({ scenarios }) => scenarios));
    const starts = wide ? batch.pieces.map((piece) => file.positions[piece][0] - first) : undefined;
    outputs[`selection.${i}`] = { periods: file.periods, names: file.names?.slice(first, end), starts };
    first = end;
  }
  return outputs;
}

function shapeOf(all: Summary[], path: string, settings: Settings) {
  const pieces = all.filter(({ rows }) => rows > 0);
  if (pieces.length === 0)
    throw new InputError(`${path} has no row with the values that \`where\` asks. Correct them.`);
  const [{ tallies, hasClaims, hasLiabilities }] = pieces;
  const assets = Object.keys(tallies);
  const odd = pieces.find((piece) => `${Object.keys(piece.tallies)}` !== `${assets}`);
  if (odd) {
    throw new InputError(
      `${path} has the assets ${assets} at its start, and ${Object.keys(odd.tallies)} near line ${odd.line}. ` +
        'Remove any column that is not an asset.',
    );
  }
  for (const asset of assets) {
    const own = pieces.map((piece) => piece.tallies[asset]);
    requirePlausible(own, settings.wide ? path : `${path}: column "${asset}"`, settings);
  }
  return { assets, hasClaims, hasLiabilities };
}

/**
 * A chunk joins the batch before it if most of its pieces are those of that batch's first chunk. So each piece is read
 * a few times at most, whether the rows are by scenario, by period or in no order.
 */
function batchesOf(chunks: Chunk[], { positions, scenarios }: Order): Batch[] {
  const chunkAt = new Int32Array(scenarios).fill(-1);
  let first = 0;
  for (const [i, chunk] of chunks.entries()) {
    chunkAt.fill(i, first, first + chunk.scenarios);
    first += chunk.scenarios;
  }
  const needs = chunks.map(() => new Set<number>());
  for (const [piece, own] of positions.entries()) for (const position of own) needs[chunkAt[position]]?.add(piece);

  const batches: { chunks: Chunk[]; opening: Set<number>; pieces: Set<number> }[] = [];
  for (const [i, needed] of needs.entries()) {
    const shared = [...needed].filter((piece) => batches.at(-1)?.opening.has(piece));
    if (shared.length <= needed.size / 2) batches.push({ chunks: [], opening: needed, pieces: new Set() });
    const batch = batches[batches.length - 1];
    batch.chunks.push(chunks[i]);
    for (const piece of needed) batch.pieces.add(piece);
  }
  return batches.map((batch) => ({ chunks: batch.chunks, pieces: [...batch.pieces].sort((a, b) => a - b) }));
}
