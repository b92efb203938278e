import { at, type Bytes, get, integer, number, OP, simd } from './encoding.js';
import type { Loop, Precision, Value } from './loop.js';

/** Opcodes for four f32 lanes and for two f64 lanes. There is no fused multiply-add: it differs between processors. */
const OPCODES = {
  splat: [0x13, 0x14],
  equal: [0x41, 0x47],
  less: [0x43, 0x49],
  notAbove: [0x45, 0x4b],
  and: [0x4e, 0x4e],
  select: [0x52, 0x52],
  abs: [0xe0, 0xec],
  sqrt: [0xe3, 0xef],
  add: [0xe4, 0xf0],
  subtract: [0xe5, 0xf1],
  multiply: [0xe6, 0xf2],
  divide: [0xe7, 0xf3],
  min: [0xea, 0xf6],
  max: [0xeb, 0xf7],
  addBits: [0xae, 0xce],
  subtractBits: [0xb1, 0xd1],
  shiftLeft: [0xab, 0xcb],
  shiftRight: [0xac, 0xcc],
};

const [SHUFFLE, DEMOTE, PROMOTE] = [0x0d, 0x5e, 0x5f];

export type Operand = Value | number;

/** What a formula is written in. Each operation adds its code to a loop, and works lane by lane in one precision. */
export class Arithmetic {
  private readonly constants = new Map<number, Value>();
  private readonly one: Value;

  constructor(
    private readonly loop: Loop,
    readonly precision: Precision,
  ) {
    this.one = this.valueOf(1);
  }

  add = (x: Operand, y: Operand) => this.apply('add', x, y);
  subtract = (x: Operand, y: Operand) => this.apply('subtract', x, y);
  multiply = (x: Operand, y: Operand) => (x === this.one ? this.valueOf(y) : this.apply('multiply', x, y));
  divide = (x: Operand, y: Operand) => this.apply('divide', x, y);
  /** x y + z, rounded twice. */
  multiplyAdd = (x: Operand, y: Operand, z: Operand) => this.add(this.multiply(x, y), z);
  abs = (x: Operand) => this.apply('abs', x);
  sqrt = (x: Operand) => this.apply('sqrt', x);
  /** Both keep a NaN in `x`, and ignore one in `y`. */
  min = (x: Operand, y: Operand) => this.apply('min', x, y);
  max = (x: Operand, y: Operand) => this.apply('max', x, y);

  // A comparison gives a mask: all ones where it holds.
  equal = (x: Operand, y: Operand) => this.apply('equal', x, y);
  less = (x: Operand, y: Operand) => this.apply('less', x, y);
  notAbove = (x: Operand, y: Operand) => this.apply('notAbove', x, y);
  and = (x: Value, y: Value) => this.apply('and', x, y);
  select = (mask: Value, x: Operand, y: Operand) => this.apply('select', x, y, mask);

  // These take a lane's bits as a signed integer.
  addBits = (x: Operand, y: Operand) => this.apply('addBits', x, y);
  subtractBits = (x: Operand, y: Operand) => this.apply('subtractBits', x, y);
  shiftLeft = (x: Value, bits: number) => this.shift('shiftLeft', x, bits);
  shiftRight = (x: Value, bits: number) => this.shift('shiftRight', x, bits);

  /** A number that is an operand of the loop, in every lane. */
  given(operand: number): Value {
    return this.splat([...get(0), OP.loadNumber, ...at(8 * operand)]);
  }

  /** A constant in every lane, or a value in this precision. */
  valueOf(x: Operand): Value {
    if (typeof x !== 'number') return x.precision === this.precision ? x : this.convert(x);
    const constant = this.constants.get(x) ?? this.splat(number(x));
    this.constants.set(x, constant);
    return constant;
  }

  private apply(operation: keyof typeof OPCODES, ...operands: Operand[]): Value {
    const values = operands.map((operand) => this.valueOf(operand));
    return this.loop.compute(this.precision, (i) => [
      ...values.flatMap(({ vectors }) => get(vectors[i])),
      ...this.opcode(operation),
    ]);
  }

  private shift(operation: keyof typeof OPCODES, { vectors }: Value, bits: number): Value {
    return this.loop.compute(this.precision, (i) => [...get(vectors[i]), ...integer(bits), ...this.opcode(operation)]);
  }

  private splat(scalar: Bytes): Value {
    const narrowed = this.precision === 32 ? [...scalar, OP.toSingle] : scalar;
    return this.loop.invariant(this.precision, [...narrowed, ...this.opcode('splat')]);
  }

  private convert({ vectors }: Value): Value {
    const narrow = (i: number) => [...get(vectors[i]), ...simd(DEMOTE)];
    return this.loop.compute(this.precision, (i) => {
      if (this.precision === 32) return [...narrow(2 * i), ...narrow(2 * i + 1), ...halves(0, 2)];
      const pair = get(vectors[i >> 1]);
      return [...(i % 2 === 0 ? pair : [...pair, ...pair, ...halves(1, 1)]), ...simd(PROMOTE)];
    });
  }

  private opcode(operation: keyof typeof OPCODES): Bytes {
    return simd(OPCODES[operation][this.precision === 32 ? 0 : 1]);
  }
}

/** Picks two of the four halves of the two vectors on the stack. */
const halves = (...picked: [number, number]): Bytes => [
  ...simd(SHUFFLE),
  ...picked.flatMap((half) => Array.from({ length: 8 }, (_, byte) => 8 * half + byte)),
];
