import { SIMD } from "./wasm/vector.ts";

/** Which inputs must be silent for the result to be: any one, all of them, the first, or both choices of a select. */
export type SilenceRule = "any" | "all" | "first" | "choices";

export interface Operation {
  /** The one instruction that does it, where there is one. */
  readonly instruction?: number;
  /** Works it out for constants, before rounding to float32. */
  readonly fold?: (a: number, b: number) => number;
  readonly silence?: SilenceRule;
}

export type OperationName =
  // Sources. `bits` is an integer constant; `address` is where a delay line or a table starts in memory.
  | ("constant" | "bits" | "address" | "control" | "input")
  | ("add" | "subtract" | "multiply" | "divide" | "min" | "max" | "negate" | "sqrt")
  | ("floor" | "trunc" | "nearest" | "exponential" | "mix")
  // Comparisons give masks: all bits set, or none.
  | ("less" | "lessOrEqual" | "equal" | "and" | "andNot" | "or" | "select")
  | ("addInt" | "multiplyInt" | "minUnsigned" | "shiftLeft" | "shiftRight" | "toInt" | "toFloat")
  // `audio` repeats a slow value on every sample.
  | ("audio" | "pack" | "sumLanes" | "lookup")
  // Memory of the past. A short delay is one `line`; a long one is a `tap` and a `store`, which can run apart.
  | ("state" | "line" | "tap" | "store");

export const OPERATIONS: Readonly<Record<OperationName, Operation>> = {
  constant: {},
  bits: {},
  address: {},
  control: {},
  input: {},
  add: { instruction: SIMD.add, fold: (a, b) => a + b, silence: "all" },
  subtract: { instruction: SIMD.subtract, fold: (a, b) => a - b, silence: "all" },
  multiply: { instruction: SIMD.multiply, fold: (a, b) => a * b, silence: "any" },
  divide: { instruction: SIMD.divide, fold: (a, b) => a / b, silence: "first" },
  min: { instruction: SIMD.min, fold: Math.min, silence: "all" },
  max: { instruction: SIMD.max, fold: Math.max, silence: "all" },
  negate: { instruction: SIMD.negate, fold: (a) => -a, silence: "all" },
  sqrt: { instruction: SIMD.sqrt, fold: Math.sqrt, silence: "all" },
  floor: { instruction: SIMD.floor, fold: Math.floor, silence: "all" },
  trunc: { instruction: SIMD.trunc, fold: Math.trunc, silence: "all" },
  nearest: { instruction: SIMD.nearest, silence: "all" },
  exponential: {},
  mix: { silence: "all" },
  less: { instruction: SIMD.less },
  lessOrEqual: { instruction: SIMD.lessOrEqual },
  equal: { instruction: SIMD.equal },
  and: { instruction: SIMD.and, silence: "any" },
  andNot: { instruction: SIMD.andNot, silence: "first" },
  or: { instruction: SIMD.or, silence: "all" },
  select: { instruction: SIMD.select, silence: "choices" },
  addInt: { instruction: SIMD.addInt },
  multiplyInt: { instruction: SIMD.multiplyInt },
  minUnsigned: { instruction: SIMD.minUnsigned },
  shiftLeft: { instruction: SIMD.shiftLeft },
  shiftRight: { instruction: SIMD.shiftRight },
  toInt: { instruction: SIMD.toInt },
  toFloat: { instruction: SIMD.toFloat },
  audio: { silence: "all" },
  pack: { silence: "all" },
  sumLanes: { silence: "all" },
  lookup: {},
  state: {},
  line: {},
  tap: {},
  store: {},
};
