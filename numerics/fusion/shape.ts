import { memory, routines } from '../runtime.js';
import { Arithmetic, type Operand } from './arithmetic.js';
import { Loop, type Place, type Value } from './loop.js';

/** A kernel's result in one lane, from its operands there. */
export type Formula = (f: Arithmetic, ...operands: Value[]) => Operand;

export interface Kernel {
  id: number;
  /** For each operand, from the row to write on: whether it is a plain number, and not a row. */
  isNumber: boolean[];
  formula: Formula;
}

export const KERNELS: Kernel[] = [];

/** A number's token says whether it is 1, which is common enough to be built into the code. */
export const numberToken = (value: number): number => (value === 1 ? 1 : 0);

/** A row's token holds its place among the pass's rows, and its precision. */
export const rowToken = (slot: number, precision: 32 | 64): number => 2 * slot + (precision === 32 ? 1 : 0);

/**
 * A pass is a run of kernel calls that one loop makes, with the values between them kept in registers. Its shape is all
 * of it but its rows' addresses and its numbers: for each call the kernel's id, then a token for each operand. Shapes
 * form a tree, a token to a branch, so that a pass finds its code without building a key.
 */
export class Shape {
  private readonly branches: Shape[] = [];
  private general = 0;
  private readonly specialised = new Map<string, number>();

  constructor(
    private readonly parent?: Shape,
    private readonly token = 0,
  ) {}

  followedBy(token: number): Shape {
    this.branches[token] ??= new Shape(this, token);
    return this.branches[token];
  }

  /** The number of a routine that makes such a pass, given its numbers and then its rows' addresses. */
  routine(numbers: number): number {
    this.general ||= this.compile((loop, slot, precision) => loop.given(precision, numbers + slot));
    return this.general;
  }

  /** The same for these very rows. It takes only the numbers, and saves an instruction at each load and store. */
  routineAt(addresses: Int32Array): number {
    const key = addresses.join();
    const routine =
      this.specialised.get(key) ?? this.compile((_, slot, precision) => ({ precision, offset: addresses[slot] }));
    this.specialised.set(key, routine);
    return routine;
  }

  private calls(): { kernel: Kernel; tokens: number[] }[] {
    const tokens: number[] = [];
    for (let shape: Shape = this; shape.parent; shape = shape.parent) tokens.unshift(shape.token);
    const calls = [];
    while (tokens.length > 0) {
      const kernel = KERNELS[tokens[0]];
      calls.push({ kernel, tokens: tokens.splice(0, 1 + kernel.isNumber.length).slice(1) });
    }
    return calls;
  }

  private compile(locate: (loop: Loop, slot: number, precision: 32 | 64) => Place): number {
    const [loop, calls] = [new Loop(), this.calls()];
    const arithmetic = { 32: new Arithmetic(loop, 32), 64: new Arithmetic(loop, 64) };
    const places: Place[] = [];
    const placeOf = (token: number) => (places[token] ??= locate(loop, token >> 1, token & 1 ? 32 : 64));
    const values: Value[] = [];
    let numbers = 0;
    for (const call of calls) {
      const [out, ...tokens] = call.tokens;
      const f = arithmetic[placeOf(out).precision];
      const operands = tokens.map((token, i) => {
        if (call.kernel.isNumber[i + 1]) return token === numberToken(1) ? f.valueOf(1) : f.given(numbers++);
        values[token] ??= loop.load(placeOf(token));
        return f.valueOf(values[token]);
      });
      values[out] = f.valueOf(call.kernel.formula(f, ...operands));
      if (call === calls.findLast((later) => later.tokens[0] === out)) loop.store(placeOf(out), values[out]);
    }
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(loop.encode()), { env: { memory } });
    return routines.grow(1, exports.run);
  }
}
