import { InputError } from '../../errors.js';
import { sum } from '../../schemas/records.js';
import type { Summary } from './piece.js';

/** The scenarios of a file, in the order in which the study takes them. */
export interface Order {
  scenarios: number;
  periods: number;
  /** For each piece, the places of its scenarios in that order. */
  positions: Uint32Array[];
  names?: string[];
}

/** Numbered scenarios are sorted, and named ones keep the file's order. */
export function orderLong(pieces: Summary[], path: string): Order {
  const places = new Map<string, number>();
  for (const { names = [] } of pieces) for (const name of names) places.set(name, 0);
  const names = [...places.keys()];
  if (names.every((name) => /^\d+$/.test(name))) names.sort((a, b) => Number(a) - Number(b));
  for (const [i, name] of names.entries()) places.set(name, i);

  const { periods, line } = pieces.reduce((latest, piece) => (piece.periods > latest.periods ? piece : latest));
  const rows = sum(pieces.map((piece) => piece.rows));
  if (names.length * periods > 2 * rows) {
    throw new InputError(
      `${path}:${line}: found period ${periods}, but the file has only ${rows} rows for ${names.length} scenarios. ` +
        'Give every scenario the same periods, counted from 1.',
    );
  }
  const positions = pieces.map((piece) => Uint32Array.from(piece.names ?? [], (name) => places.get(name) as number));
  return { scenarios: names.length, periods, positions, names };
}

/** `files` is [asset][piece]. Their rows are matched by position. */
export function orderWide(files: Summary[][], paths: string[]): Order {
  const sizes = files.map((pieces, i) => {
    const [{ periods }] = pieces;
    const odd = pieces.find((piece) => piece.periods !== periods);
    if (odd) {
      throw new InputError(
        `${paths[i]}:${odd.line}: the rows from here have ${odd.periods} periods, and the first has ${periods}. ` +
          'Give every row the same columns, and number the scenarios once each or not at all.',
      );
    }
    return { scenarios: sum(pieces.map((piece) => piece.scenarios)), periods };
  });
  const [{ scenarios, periods }] = sizes;
  let model: { path: string; names: string } | undefined;
  for (const [i, size] of sizes.entries()) {
    if (size.scenarios !== scenarios || size.periods !== periods) {
      throw new InputError(
        `${paths[i]} has ${size.scenarios} scenarios of ${size.periods} periods, and ${paths[0]} has ${scenarios} of ` +
          `${periods}. Give every asset the same scenarios.`,
      );
    }
    if (!files[i][0].names) continue;
    const names = files[i].map((piece) => piece.names).join();
    model ??= { path: paths[i], names };
    if (names !== model.names)
      throw new InputError(`${paths[i]} and ${model.path} list their scenarios differently. Put them in one order.`);
  }
  const positions = files.flatMap((pieces) => {
    let next = 0;
    return pieces.map((piece) => Uint32Array.from({ length: piece.scenarios }, () => next++));
  });
  return { scenarios, periods, positions };
}
