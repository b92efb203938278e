/** Below this length a sort is quicker than another partition. */
const SHORT_RANGE = 12;
/** From this length a well-aimed pivot repays the cost of sampling for it. */
const LONG_RANGE = 400;
/** Far more partitions than any but a contrived order needs; a sort then bounds the worst case. */
const MOST_PARTITIONS = 48;

/**
 * Reorders `values` so that each of `ranks` (from 0) holds what a sort would put there, with nothing larger before it
 * and nothing smaller after it. Expected time is linear. The order means nothing if a value is NaN.
 */
export function selectRanks(values: Float64Array, ranks: readonly number[]): void {
  const ascending = ranks.toSorted((a, b) => a - b);
  selectWithin(values, 0, values.length, ascending, MOST_PARTITIONS);
}

/** The value that a sort would put at `rank` (from 0). Reorders `values`. */
export function orderStatistic(values: Float64Array, rank: number): number {
  selectRanks(values, [rank]);
  return values[rank];
}

function selectWithin(values: Float64Array, start: number, end: number, ranks: number[], budget: number): void {
  if (ranks.length === 0) return;
  if (end - start <= SHORT_RANGE) {
    insertionSort(values, start, end);
  } else if (budget === 0) {
    values.subarray(start, end).sort();
  } else {
    const pivot = end - start < LONG_RANGE ? medianOfThree(values, start, end) : aimedPivot(values, start, end, ranks);
    const split = moveBelowToFront(values, start, end, pivot);
    // A pivot that is the least value splits nothing off, so its ties are set aside instead.
    const resume = split > start ? split : moveTiesToFront(values, start, end, pivot);
    const before = ranks.filter((rank) => rank < split);
    const after = ranks.filter((rank) => rank >= resume);
    selectWithin(values, start, split, before, budget - 1);
    selectWithin(values, resume, end, after, budget - 1);
  }
}

/**
 * A pivot that should land just beside the wanted rank nearest the middle, on the side that leaves that rank in the
 * shorter part. It is read from an evenly spaced sample, after Floyd and Rivest (1975).
 */
function aimedPivot(values: Float64Array, start: number, end: number, ranks: number[]): number {
  const length = end - start;
  const size = Math.floor(Math.sqrt(length));
  const stride = Math.floor(length / size);
  for (let i = 1; i < size; i++) {
    const sampled = values[start + i * stride];
    values[start + i * stride] = values[start + i];
    values[start + i] = sampled;
  }
  const levels = ranks.map((rank) => (rank - start) / length);
  const level = levels.reduce((best, next) => (Math.abs(next - 0.5) < Math.abs(best - 0.5) ? next : best));
  const margin = 1 + 1.5 * Math.sqrt(size * level * (1 - level));
  const aim = start + Math.floor(level * size + (level < 0.5 ? margin : -margin));
  selectWithin(values, start, start + size, [aim], MOST_PARTITIONS);
  return values[aim];
}

function medianOfThree(values: Float64Array, start: number, end: number): number {
  const first = values[start];
  const middle = values[(start + end) >>> 1];
  return Math.max(Math.min(first, middle), Math.min(Math.max(first, middle), values[end - 1]));
}

/** Returns where the values below `pivot` end. It always swaps, since a branch on random data is mispredicted. */
function moveBelowToFront(values: Float64Array, start: number, end: number, pivot: number): number {
  let front = start;
  for (let i = start; i < end; i++) {
    const value = values[i];
    values[i] = values[front];
    values[front] = value;
    front += +(value < pivot);
  }
  return front;
}

function moveTiesToFront(values: Float64Array, start: number, end: number, pivot: number): number {
  let front = start;
  for (let i = start; i < end; i++) {
    const value = values[i];
    if (value !== pivot) continue;
    values[i] = values[front];
    values[front++] = value;
  }
  return front;
}

function insertionSort(values: Float64Array, start: number, end: number): void {
  for (let i = start + 1; i < end; i++) {
    const value = values[i];
    let slot = i;
    for (; slot > start && values[slot - 1] > value; slot--) values[slot] = values[slot - 1];
    values[slot] = value;
  }
}
