import { type Code, get, int, set } from "../../signal/wasm/code.ts";
import { type FunctionBuilder, V128 } from "../../signal/wasm/module.ts";
import { loadSplat, SIMD, simd } from "../../signal/wasm/vector.ts";

/** Four units' values of a quantity, or a constant. */
export type Value = number | readonly Code[];

/** Far below anything that matters, and far above the denormal numbers that are slow to compute with. */
const NEGLIGIBLE = 1e-12;

/** Writes arithmetic on four floats at a time. Constants go in a pool at the start of memory. */
export class Vectors {
  readonly constants: number[] = [];
  readonly statements: Code[] = [];
  private readonly builder: FunctionBuilder;

  constructor(builder: FunctionBuilder) {
    this.builder = builder;
  }

  code(value: Value): Code {
    if (typeof value !== "number") return value;
    if (!this.constants.includes(value)) this.constants.push(value);
    return loadSplat(int(0), 4 * this.constants.indexOf(value));
  }

  /** Computes it once, here, however often the result is used. */
  keep = (value: Value): Value => {
    const local = this.builder.local(V128);
    this.statements.push(set(local, this.code(value)));
    return [get(local)];
  };

  private apply(instruction: number, ...operands: Value[]): Value {
    return [simd(instruction, ...operands.map((operand) => this.code(operand)))];
  }

  add = (...terms: Value[]): Value => terms.reduce((sum, term) => this.apply(SIMD.add, sum, term));
  times = (...factors: Value[]): Value => factors.reduce((all, factor) => this.apply(SIMD.multiply, all, factor));
  minus = (a: Value, b: Value): Value => this.apply(SIMD.subtract, a, b);
  over = (a: Value, b: Value): Value => this.apply(SIMD.divide, a, b);
  min = (a: Value, b: Value): Value => this.apply(SIMD.min, a, b);
  max = (a: Value, b: Value): Value => this.apply(SIMD.max, a, b);
  abs = (a: Value): Value => this.apply(SIMD.abs, a);
  less = (a: Value, b: Value): Value => this.apply(SIMD.less, a, b);
  both = (a: Value, b: Value): Value => this.apply(SIMD.and, a, b);
  choose = (mask: Value, yes: Value, no: Value): Value => this.apply(SIMD.select, yes, no, mask);
  clamp = (value: Value, low: Value, high: Value): Value => this.min(this.max(value, low), high);

  /** `value` moved a share `rate` of the way to `goal`. */
  follow = (value: Value, goal: Value, rate: Value): Value =>
    this.add(value, this.times(this.minus(goal, value), rate));

  flush = (value: Value): Value => {
    const kept = this.keep(value);
    return this.both(kept, this.less(NEGLIGIBLE, this.abs(kept)));
  };

  /** Within 4 parts in a million, for powers up to 40 either way. */
  exp = (power: Value): Value => {
    const bits = this.keep(this.times(this.clamp(power, -40, 40), Math.LOG2E));
    // Adding 1.5 × 2²³ rounds to a whole number and leaves it in the low bits, ready to be shifted into an exponent.
    const shifted = this.keep(this.add(bits, 12582912));
    const rest = this.keep(this.times(this.minus(bits, this.minus(shifted, 12582912)), Math.LN2));
    const series = [1 / 24, 1 / 6, 1 / 2, 1, 1].reduce(
      (sum: Value, term) => this.add(this.times(sum, rest), term),
      1 / 120,
    );
    return [simd(SIMD.addInt, this.code(series), simd(SIMD.shiftLeft, this.code(shifted), int(23)))];
  };

  sigmoid = (value: Value): Value => this.over(1, this.add(1, this.exp(this.minus(0, value))));
}
