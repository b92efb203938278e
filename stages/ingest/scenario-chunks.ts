import { InputError } from '../../errors.js';
import { type Chunk, type Paths, pathsOf } from '../../finance/chunks.js';
import { sum } from '../../schemas/records.js';
import type { Rows } from './piece.js';
import type { Selection } from './scenarios.js';

interface Settings {
  chunks: Chunk[];
  periods: number;
  /** How many of the file's periods make one of the study's. */
  stride: number;
  /** Whether the rows hold levels from period 0, in place of gross returns. */
  levels: boolean;
}

type Column = (rows: Rows) => Float64Array | undefined;

/** Puts chunks together from the pieces that hold their rows. Paths are named `<sample>.<first scenario>.<variable>`. */
export default function ingestScenarioChunks(
  { chunks, periods, stride, levels }: Settings,
  { pieces, selection }: { pieces: Rows[]; selection: Selection },
  path: string,
): Record<string, Paths> {
  const width = selection.periods + Number(levels);
  const { names, starts = [] } = selection;
  const places = names && arrange(pieces, names, levels ? 0 : 1, selection.periods, path);
  /** One variable at a time, as [scenario][period]. */
  const values = new Float64Array(width * sum(chunks.map(({ scenarios }) => scenarios)));
  const outputs: Record<string, Paths> = {};

  /** `valueAt` is given the position of the step's first period. */
  function put(variable: string, column: Column, times: number, valueAt: (position: number, time: number) => number) {
    if (!pieces.some(column)) return;
    for (const [i, rows] of pieces.entries()) {
      const own = column(rows) ?? [];
      for (let row = 0; row < own.length; row++) {
        const position = places ? places[i][row] : starts[i] * width + row;
        if (position >= 0 && position < values.length) values[position] = own[row];
      }
    }
    let offset = 0;
    for (const { sample, first, scenarios } of chunks) {
      outputs[`${sample}.${first}.${variable}`] = pathsOf(scenarios, times, (i, time) =>
        valueAt((offset + i) * width + Number(levels) + time * stride, time),
      );
      offset += scenarios;
    }
  }

  const grossAt = (position: number) => (levels ? values[position] / values[position - 1] : values[position]);
  function growthFrom(position: number): number {
    let growth = grossAt(position);
    for (let i = 1; i < stride; i++) growth *= grossAt(position + i);
    return growth;
  }
  for (const asset of new Set(pieces.flatMap(({ returns }) => Object.keys(returns))))
    put(`return.${asset}`, ({ returns }) => returns[asset], periods, growthFrom);
  put(
    'claim',
    ({ claim }) => claim,
    periods,
    (position) => values[position],
  );
  // The file starts at the end of period 1, so it has no liability value for time 0.
  put(
    'liability',
    ({ liability }) => liability,
    periods + 1,
    (position, time) => time && values[position - 1],
  );
  return outputs;
}

/** Each row's place in [scenario][period], or -1 where it belongs to another batch. */
function arrange(pieces: Rows[], names: string[], from: number, to: number, path: string): Float64Array[] {
  const width = to - from + 1;
  const wanted = new Map(names.map((name, i) => [name, i]));
  const lines = new Float64Array(names.length * width);
  const places = pieces.map((rows) => {
    const { names: own, scenario, period, line } = rows.keys as NonNullable<Rows['keys']>;
    const positions = own.map((name) => wanted.get(name) ?? -1);
    return scenario.map((index, row) => {
      if (positions[index] < 0) return -1;
      const place = positions[index] * width + period[row] - from;
      if (lines[place] > 0) {
        const twice = `scenario ${own[index]} has period ${period[row]} on line ${lines[place]} too`;
        throw new InputError(`${path}:${line[row]}: ${twice}. Keep one.`);
      }
      lines[place] = line[row];
      return place;
    });
  });
  const gap = lines.indexOf(0);
  if (gap < 0) return places;
  throw new InputError(
    `${path}: scenario ${names[Math.floor(gap / width)]} has no period ${from + (gap % width)}. ` +
      `Give every scenario periods ${from} to ${to}.`,
  );
}
