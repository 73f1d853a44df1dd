import type { Graph, Group } from "./graph.ts";
import type { OperationName } from "./operations.ts";

/** How often a value can change: never, between blocks, or on every sample. */
export const CONSTANT = 0;
export const CONTROL = 1;
export const AUDIO = 2;
export type Rate = typeof CONSTANT | typeof CONTROL | typeof AUDIO;

/** A number stands for a constant signal. */
export type Operand = Signal | number;

/** What a node needs beyond its inputs. Few nodes have any. */
export interface Detail {
  /** Of a control, an input, a state or a delay line: what a running program knows it by. */
  name?: string;
  /** Of a state: resetting its group leaves it alone. */
  persistent?: boolean;
  /** Of a state: it holds an integer or a mask, which must never be taken for a tiny float. */
  integer?: boolean;
  /** Of an address: the length of the delay line there, a power of two. */
  ringFrames?: number;
  /** Of an address: how far back that line can be read. */
  longest?: number;
  /** Of an address: the table there. */
  table?: Float32Array;
  /** Of a tap: the store that fills its line. */
  writer?: Signal;
  /** Of an exponential: what its input is multiplied by. */
  slope?: number;
  /** Of an exponential: the last bit of its result is set, in place of rounding. */
  roundsToOdd?: boolean;
  /** The signal is 0 while all of these are. */
  silentWhileZero?: readonly Signal[];
}

/** A node of a graph: one float32 per sample, or four side by side in a bundle. Each method gives a new signal. */
export class Signal {
  readonly graph: Graph;
  /** @internal Its index in the graph. Only a state or a delay has an input with a higher one. */
  readonly id: number;
  /** @internal */
  readonly operation: OperationName;
  /** @internal */
  readonly inputs: Signal[];
  /** @internal A constant's value, a control's or a state's first value, a shift's bits or an exponential's scale. */
  readonly value: number;
  /** @internal */
  rate: Rate;
  /** @internal */
  isBundle: boolean;
  /** @internal */
  group: Group | undefined;
  /** @internal */
  readonly origin: unknown;
  /** @internal */
  detail: Detail | undefined;

  /** @internal Signals come from a `Graph`. */
  constructor(graph: Graph, operation: OperationName, inputs: Signal[], value: number) {
    let rate: Rate = CONSTANT;
    let isBundle = operation === "pack";
    for (let index = 0; index < inputs.length; index++) {
      const input = inputs[index]!;
      if (input.graph !== graph) throw new Error("signals of different graphs cannot be combined");
      if (input.rate > rate) rate = input.rate;
      if (input.isBundle && operation !== "sumLanes") isBundle = true;
    }
    this.graph = graph;
    this.id = graph.nodes.push(this) - 1;
    this.operation = operation;
    this.inputs = inputs;
    this.value = value;
    this.rate = rate;
    this.isBundle = isBundle;
    this.group = graph.currentGroup;
    this.origin = graph.origin;
    this.detail = undefined;
  }

  /** Its value, if that is known while compiling. */
  get constant(): number | undefined {
    return this.operation === "constant" ? this.value : undefined;
  }

  /** Whether it can change on every sample. Other signals cost nothing per sample. */
  get isAudio(): boolean {
    return this.rate === AUDIO;
  }

  add(other: Operand): Signal {
    return this.graph.binary("add", this, other);
  }

  subtract(other: Operand): Signal {
    return this.graph.binary("subtract", this, other);
  }

  subtractFrom(other: Operand): Signal {
    return this.graph.binary("subtract", other, this);
  }

  multiply(other: Operand): Signal {
    return this.graph.binary("multiply", this, other);
  }

  divide(other: Operand): Signal {
    return this.graph.binary("divide", this, other);
  }

  /** Gives this signal if either is NaN. */
  min(other: Operand): Signal {
    return this.graph.binary("min", this, other);
  }

  /** Gives this signal if either is NaN. */
  max(other: Operand): Signal {
    return this.graph.binary("max", this, other);
  }

  negate(): Signal {
    return this.graph.unary("negate", this);
  }

  abs(): Signal {
    // V8 builds the mask of its own `abs` anew at every use.
    return this.constant === undefined
      ? this.where(this.graph.integer(0x7fffffff))
      : this.graph.signal(Math.abs(this.value));
  }

  sqrt(): Signal {
    return this.graph.unary("sqrt", this);
  }

  floor(): Signal {
    return this.graph.unary("floor", this);
  }

  trunc(): Signal {
    return this.graph.unary("trunc", this);
  }

  /** The nearest whole number. Halves go to the even one. */
  nearest(): Signal {
    return this.graph.unary("nearest", this);
  }

  /** A mask, for `select`, `where` and `unless`. So are the other comparisons. */
  lessThan(other: Operand): Signal {
    return this.graph.binary("less", this, other);
  }

  atMost(other: Operand): Signal {
    return this.graph.binary("lessOrEqual", this, other);
  }

  greaterThan(other: Operand): Signal {
    return this.graph.binary("less", other, this);
  }

  atLeast(other: Operand): Signal {
    return this.graph.binary("lessOrEqual", other, this);
  }

  equals(other: Operand): Signal {
    return this.graph.binary("equal", this, other);
  }

  /** This signal where the mask is set, else 0. Of two masks it gives their "and". */
  where(mask: Signal): Signal {
    return this.graph.binary("and", this, mask);
  }

  /** This signal where the mask is clear, else 0. */
  unless(mask: Signal): Signal {
    return this.graph.binary("andNot", this, mask);
  }

  or(mask: Signal): Signal {
    return this.graph.binary("or", this, mask);
  }

  /** Of a mask: `yes` where it is set, else `no`. */
  select(yes: Operand, no: Operand): Signal {
    const { graph } = this;
    return new Signal(graph, "select", [graph.signal(yes), graph.signal(no), this], 0);
  }

  /** The sum of a bundle's four lanes. */
  sumLanes(): Signal {
    return this.graph.unary("sumLanes", this);
  }

  /** Of 32-bit integers, wrapping. A number is taken as an integer. */
  addInt(other: Operand): Signal {
    return this.graph.binary("addInt", this, typeof other === "number" ? this.graph.integer(other) : other);
  }

  /** Of 32-bit integers, wrapping. A number is taken as an integer. */
  multiplyInt(other: Operand): Signal {
    return this.graph.binary("multiplyInt", this, typeof other === "number" ? this.graph.integer(other) : other);
  }

  /** The smaller of two bit patterns. Of floats, that is the smaller one that is not negative. */
  minUnsigned(other: Operand): Signal {
    return this.graph.binary("minUnsigned", this, other);
  }

  shiftLeft(bits: number): Signal {
    return this.graph.unary("shiftLeft", this, bits);
  }

  /** Shifts zeros in. */
  shiftRight(bits: number): Signal {
    return this.graph.unary("shiftRight", this, bits);
  }

  /** A signed 32-bit integer, rounded towards 0. Past its range it saturates, and NaN gives 0. */
  toInt(): Signal {
    return this.graph.unary("toInt", this);
  }

  /** The value of a signed 32-bit integer. */
  toFloat(): Signal {
    return this.graph.unary("toFloat", this);
  }
}

/** Whether a node's last input reaches it only on a later sample. */
export const remembers = (node: Signal): boolean => node.operation === "state" || node.operation === "line";

/** Whether a node holds something from one sample to the next. */
export const hasMemory = (node: Signal): boolean => remembers(node) || node.operation === "tap";
