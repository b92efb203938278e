import { addressOf, precisionOf } from '../rows.js';
import type { Row } from '../runtime.js';
import { type Kernel, numberToken, rowToken, Shape } from './shape.js';

/** A longer pass would take more time to compile, and save none. */
const MOST_CALLS = 96;
export const MOST_OPERANDS = 6;

const NO_CALLS = new Shape();

/**
 * Turns calls into a tape's entries, laid out as numerics/assembly/play.ts reads them. A chunk of scenarios takes some
 * 100,000 calls, so nothing here allocates.
 */
export class Recorder {
  /** Whether the next call joins the pass that is open. */
  fusing = false;
  /** Whether passes are compiled for their very rows. */
  specialising = false;
  /** In words of eight bytes. */
  length = 0;
  private words = new Float64Array(1024);
  private halves = new Int32Array(this.words.buffer);

  private shape = NO_CALLS;
  private calls = 0;
  private readonly rows = new Int32Array(MOST_CALLS * MOST_OPERANDS);
  private rowCount = 0;
  private readonly numbers = new Float64Array(MOST_CALLS * MOST_OPERANDS);
  private numberCount = 0;

  addKernel({ id, isNumber }: Kernel, operands: Float64Array): void {
    let shape = this.shape.followedBy(id);
    for (let i = 0; i < isNumber.length; i++) {
      shape = shape.followedBy(isNumber[i] ? this.addNumber(operands[i]) : this.addRow((operands[i] | 0) as Row));
    }
    this.shape = shape;
    if (++this.calls === MOST_CALLS || !this.fusing) this.endPass();
  }

  addRoutine(routine: number, integers: readonly number[]): void {
    this.endPass();
    this.startEntry(routine, integers.length);
    for (const integer of integers) this.halves[2 * this.length++] = integer;
  }

  endPass(): void {
    const { shape, rows, rowCount, numbers, numberCount } = this;
    if (shape === NO_CALLS) return;
    for (let i = 0; i < rowCount; i++) rows[i] = addressOf(rows[i] as Row);
    const addresses = this.specialising ? 0 : rowCount;
    const routine = this.specialising ? shape.routineAt(rows.subarray(0, rowCount)) : shape.routine(numberCount);
    this.startEntry(routine, numberCount + addresses);
    for (let i = 0; i < numberCount; i++) this.words[this.length++] = numbers[i];
    for (let i = 0; i < addresses; i++) this.halves[2 * this.length++] = rows[i];
    this.shape = NO_CALLS;
    this.calls = this.rowCount = this.numberCount = 0;
  }

  /** Removes the entries from word `start` on. The view is valid until the next call. */
  take(start: number): Float64Array {
    this.endPass();
    const taken = this.words.subarray(start, this.length);
    this.length = start;
    return taken;
  }

  private addNumber(value: number): number {
    if (value !== 1) this.numbers[this.numberCount++] = value;
    return numberToken(value);
  }

  private addRow(row: Row): number {
    let slot = 0;
    while (slot < this.rowCount && this.rows[slot] !== row) slot++;
    if (slot === this.rowCount) this.rows[this.rowCount++] = row;
    return rowToken(slot, precisionOf(row));
  }

  private startEntry(routine: number, operands: number): void {
    if (this.length + 1 + operands > this.words.length) {
      const longer = new Float64Array(2 * (this.length + 1 + operands));
      longer.set(this.words);
      [this.words, this.halves] = [longer, new Int32Array(longer.buffer)];
    }
    this.halves[2 * this.length] = routine;
    this.halves[2 * this.length++ + 1] = 8 * (1 + operands);
  }
}
