import { type Code, double, float, get, set, unsigned } from "../../signal/wasm/code.ts";
import { FunctionBuilder, V128 } from "../../signal/wasm/module.ts";
import {
  highHalves,
  loadSplat,
  loadVector,
  lowHalves,
  SIMD,
  simd,
  storeVector,
  transpose,
} from "../../signal/wasm/vector.ts";

/** Each lane of a vector belongs to another frame: two frames at a time in double precision, four in single. */
export type Precision = "single" | "double";
export type Complex = readonly [real: Code, imaginary: Code];

export const VECTOR_BYTES = 16;
export const COMPLEX_BYTES: number = 2 * VECTOR_BYTES;
export const scalarBytes = (precision: Precision): number => (precision === "double" ? 8 : 4);

const SPLAT_FLOAT = 19;
const LOAD_SPLAT_DOUBLE = 10;

/** Writes one function of real and complex vector arithmetic, in either precision. */
export class Arithmetic {
  readonly builder: FunctionBuilder = new FunctionBuilder([]);
  readonly bytes: number;
  readonly lanes: number;
  readonly #isDouble: boolean;
  #statements: Code[] = [];

  constructor(precision: Precision) {
    this.#isDouble = precision === "double";
    this.bytes = scalarBytes(precision);
    this.lanes = VECTOR_BYTES / this.bytes;
    this.builder.body = this.#statements;
  }

  emit(statement: Code): void {
    this.#statements.push(statement);
  }

  /** What `write` emits, to be placed in a loop. */
  block(write: () => void): Code {
    const outer = this.#statements;
    const inner: Code[] = [];
    this.#statements = inner;
    write();
    this.#statements = outer;
    return inner;
  }

  /** An integer local with a first value. */
  counter(first: Code): number {
    const local = this.builder.local();
    this.emit(set(local, first));
    return local;
  }

  /** Computes a value once, for several uses. */
  keep(value: Code): Code {
    const local = this.builder.local(V128);
    this.emit(set(local, value));
    return get(local);
  }

  constant(value: number): Code {
    return this.#isDouble ? simd(SIMD.splatDouble, double(value)) : simd(SPLAT_FLOAT, float(value));
  }

  scalarAt(address: Code, offset = 0): Code {
    return this.#isDouble ? [address, 0xfd, LOAD_SPLAT_DOUBLE, 2, unsigned(offset)] : loadSplat(address, offset);
  }

  add(a: Code, b: Code): Code {
    return simd(this.#isDouble ? SIMD.addDouble : SIMD.add, a, b);
  }

  subtract(a: Code, b: Code): Code {
    return simd(this.#isDouble ? SIMD.subtractDouble : SIMD.subtract, a, b);
  }

  multiply(a: Code, b: Code): Code {
    return simd(this.#isDouble ? SIMD.multiplyDouble : SIMD.multiply, a, b);
  }

  /** Turns a vector of samples per frame into a vector of frames per sample. */
  transpose(rows: Code[]): Code[] {
    if (this.#isDouble) {
      const [a, b] = rows.map((row) => this.keep(row));
      return [lowHalves(a!, b!), highHalves(a!, b!)];
    }
    const locals = rows.map(() => this.builder.local(V128));
    this.emit([locals.map((local, lane) => set(local, rows[lane]!)), transpose(locals)]);
    return locals.map(get);
  }

  complex(real: Code, imaginary: Code): Complex {
    return [this.keep(real), this.keep(imaginary)];
  }

  load(address: Code, offset = 0): Complex {
    return this.complex(loadVector(address, offset), loadVector(address, offset + VECTOR_BYTES));
  }

  /** A complex number from a table, the same for all frames. */
  factorAt(address: Code, offset = 0): Complex {
    return this.complex(this.scalarAt(address, offset), this.scalarAt(address, offset + this.bytes));
  }

  store(address: Code, offset: number, [real, imaginary]: Complex): void {
    this.emit([storeVector(address, offset, real), storeVector(address, offset + VECTOR_BYTES, imaginary)]);
  }

  plus([a, b]: Complex, [c, d]: Complex): Complex {
    return this.complex(this.add(a, c), this.add(b, d));
  }

  minus([a, b]: Complex, [c, d]: Complex): Complex {
    return this.complex(this.subtract(a, c), this.subtract(b, d));
  }

  /** x − i·y and x + i·y. */
  crossed([a, b]: Complex, [c, d]: Complex): [Complex, Complex] {
    return [this.complex(this.add(a, d), this.subtract(b, c)), this.complex(this.subtract(a, d), this.add(b, c))];
  }

  times([a, b]: Complex, [c, d]: Complex): Complex {
    return this.complex(
      this.subtract(this.multiply(a, c), this.multiply(b, d)),
      this.add(this.multiply(a, d), this.multiply(b, c)),
    );
  }

  scaled([a, b]: Complex, factor: Code): Complex {
    return [this.multiply(a, factor), this.multiply(b, factor)];
  }

  power([a, b]: Complex): Code {
    return this.add(this.multiply(a, a), this.multiply(b, b));
  }
}
