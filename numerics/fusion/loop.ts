import { LANES } from '../paths.js';
import { at, type Bytes, get, integer, moduleOf, NO_RESULT, OP, set, simd, TYPE, varint } from './encoding.js';

export type Precision = 32 | 64;

/** Some lanes of a variable, in the locals of as many vectors as they fill. */
export interface Value {
  precision: Precision;
  vectors: number[];
}

/** A row's address: a constant, plus the integer in a local if it differs from call to call. */
export interface Place {
  precision: Precision;
  offset: number;
  local?: number;
}

/** The lanes of one turn. Independent vectors hide each other's latency, until they no longer fit the registers. */
const TURN = 4;

const [LOAD, STORE] = [0x00, 0x0b];

/** The code of a function that goes once through a block's lanes. Its parameter is the address of its operands. */
export class Loop {
  private readonly locals: number[] = [];
  private readonly before: Bytes = [];
  private readonly body: Bytes = [];
  /** How far this turn is into a row of each precision, in bytes. */
  private readonly position = { 32: this.local(TYPE.i32), 64: this.local(TYPE.i32) };

  /** A vector that every turn shares, worked out before the first. */
  invariant(precision: Precision, code: Bytes): Value {
    const local = this.local(TYPE.v128);
    this.before.push(...code, ...set(local));
    return { precision, vectors: Array(vectorsIn(precision)).fill(local) };
  }

  /** The place whose address is an operand. */
  given(precision: Precision, operand: number): Place {
    const local = this.local(TYPE.i32);
    this.before.push(...get(0), OP.loadInteger, ...at(8 * operand), ...set(local));
    return { precision, local, offset: 0 };
  }

  /** `code` leaves one vector of the value on the stack. */
  compute(precision: Precision, code: (vector: number) => Bytes): Value {
    const vectors = Array.from({ length: vectorsIn(precision) }, (_, vector) => {
      const local = this.local(TYPE.v128);
      this.body.push(...code(vector), ...set(local));
      return local;
    });
    return { precision, vectors };
  }

  load(place: Place): Value {
    return this.compute(place.precision, (i) => [...this.address(place), ...simd(LOAD), ...at(place.offset + 16 * i)]);
  }

  store(place: Place, { vectors }: Value): void {
    for (const [i, vector] of vectors.entries()) {
      this.body.push(...this.address(place), ...get(vector), ...simd(STORE), ...at(place.offset + 16 * i));
    }
  }

  encode(): Uint8Array<ArrayBuffer> {
    const advance = (local: number, bytes: number) => [
      ...get(local),
      ...integer(bytes),
      OP.add,
      OP.tee,
      ...varint(local),
    ];
    const next = [...get(this.position[32]), ...integer(4 * TURN), OP.add, ...set(this.position[32])];
    const again = [...advance(this.position[64], 8 * TURN), ...integer(8 * LANES), OP.lessThan, OP.branchIf, 0];
    return moduleOf(this.locals, this.before.concat(OP.loop, NO_RESULT, this.body, next, again, OP.end));
  }

  private address({ precision, local }: Place): Bytes {
    const position = get(this.position[precision]);
    return local === undefined ? position : [...position, ...get(local), OP.add];
  }

  private local(type: number): number {
    return this.locals.push(type);
  }
}

const vectorsIn = (precision: Precision): number => (TURN * precision) / 128;
